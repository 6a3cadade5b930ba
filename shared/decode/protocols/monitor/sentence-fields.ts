import { COMPASS_SENTENCES } from '../compass/formats.ts';
import { OS5000, taggedValues } from '../compass/os5000.ts';
import type { Sentence } from '../nmea/sentence.ts';
import { type Description, namedValues } from './description.ts';

const PLACE = ['latitude', 'N or S', 'longitude', 'E or W'];
const speeds = (name: string): string[] => [`${name}, kn`, '', `${name}, km/h`, ''];
const numbered = (count: number, names: (n: number) => string[]): string[] =>
  Array.from({ length: count }, (_, i) => names(i + 1)).flat();

/** NMEA 0183, by sentence type. A field that only repeats a unit has no name, and is not listed. */
const FIELD_NAMES: Record<string, string[]> = {
  RMC: ['time', 'status', ...PLACE, 'speed, kn', 'course, °', 'date', 'variation, °', 'E or W', 'mode', 'nav status'],
  GGA: [
    ...['time', ...PLACE, 'quality', 'satellites', 'HDOP', 'altitude, m', '', 'geoid separation, m', ''],
    ...['age of corrections, s', 'station'],
  ],
  GNS: ['time', ...PLACE, 'modes', 'satellites', 'HDOP', 'altitude, m', 'geoid separation, m', 'age, s', 'station'],
  GLL: [...PLACE, 'time', 'status', 'mode'],
  VTG: ['true course, °', '', 'magnetic course, °', '', ...speeds('speed'), 'mode'],
  GSA: ['selection', 'fix type', ...numbered(12, (n) => [`satellite ${n}`]), 'PDOP', 'HDOP', 'VDOP', 'system'],
  GSV: [
    ...['sentences', 'sentence', 'in view'],
    ...numbered(4, (n) => [`satellite ${n}`, `elevation ${n}, °`, `azimuth ${n}, °`, `C/N₀ ${n}, dB-Hz`]),
  ],
  GST: [
    ...['time', 'range RMS, m', 'major axis, m', 'minor axis, m', 'orientation, °'],
    ...['latitude σ, m', 'longitude σ, m', 'altitude σ, m'],
  ],
  ZDA: ['time', 'day', 'month', 'year', 'zone hours', 'zone minutes'],
  TXT: ['sentences', 'sentence', 'severity', 'text'],
  HDG: ['heading, °', 'deviation, °', 'E or W', 'variation, °', 'E or W'],
  HDM: ['magnetic heading, °', ''],
  HDT: ['true heading, °', ''],
  THS: ['true heading, °', 'mode'],
  VHW: ['true heading, °', '', 'magnetic heading, °', '', ...speeds('speed through water')],
};
const OS5000_TAGS: Record<string, string> = { C: 'heading, °', P: 'pitch, °', R: 'roll, °', T: 'temperature, °C' };
/** A last, partial group of satellites is followed by the signal's id. */
const GSV_GROUP = 4;

/** Undefined if it has no address. */
export function describeSentence(sentence: Sentence): Description | undefined {
  const address = sentence.text(0);
  const damaged = sentence.checksum === 'bad';
  const compass = COMPASS_SENTENCES.find((format) => format.address.test(address));
  if (compass === OS5000) {
    const tagged = [...taggedValues(address)];
    const fields = tagged.map(([tag, value]) => ({ name: OS5000_TAGS[tag] ?? tag, value: `${value}` }));
    return { name: compass.kind, damaged, fields };
  }
  if (!/^[A-Z][A-Z0-9]{3,9}$/.test(address)) return undefined;
  const type = address.length === 5 && address[0] !== 'P' ? address.slice(2) : address;
  const values = Array.from({ length: sentence.fieldCount - 1 }, (_, i) => sentence.text(i + 1));
  const names = [...(compass?.fieldNames ?? FIELD_NAMES[type] ?? [])];
  if (type === 'GSV' && values.length % GSV_GROUP === 0) names[values.length - 1] = 'signal';
  return { name: compass?.kind ?? `NMEA ${type}`, damaged, fields: namedValues(names, values) };
}
