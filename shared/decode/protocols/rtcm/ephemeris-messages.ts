import type { Ephemeris } from '../../../gnss/ephemeris.ts';
import { type GpsTime, utcToGps } from '../../../gnss/time.ts';
import { BitLayout, unsigned } from '../bits/bit-layout.ts';
import { glonassDateToUtcS } from '../navigation/broadcast-time.ts';
import { GLONASS_FIELDS, glonassEphemeris } from '../navigation/glonass-message.ts';
import {
  BEIDOU_FIELDS,
  GALILEO_FIELDS,
  GPS_FIELDS,
  type KeplerSystem,
  keplerEphemeris,
  statedToe,
} from '../navigation/kepler-message.ts';
import { SATELLITE_IDS } from '../navigation/satellite-id.ts';
import { BODY_START_BIT, reaches } from './rtcm-frame.ts';
import type { DateClue } from './stream-date.ts';

/** An ephemeris as RTCM gives it, which needs the date and may tell it. */
export interface EphemerisMessage {
  clue: DateClue | null;
  dated(now: GpsTime): Ephemeris | null;
}

type MessageReader = (frame: Uint8Array) => EphemerisMessage | null;

const ORBIT = 'crs deltaN m0 cuc e cus sqrtA toe cic node cis i0 crc perigee nodeDot';
const GALILEO_START = `number week iod 8 iDot toc af2 af1 af0 ${ORBIT}`;
const CHANNEL_OFFSET = 7;

const GLONASS_LAYOUT = new BitLayout(
  { ...GLONASS_FIELDS, slot: unsigned(6), channel: unsigned(5), hasDate: unsigned(1), interval: unsigned(5) },
  'slot channel 4 tkHours tkRest bn 1 tb vx x ax vy y ay vz z az 1 gamma 3 tau 15 day 2 hasDate 43 interval',
);

/** By message number. */
export const EPHEMERIS_READERS: Partial<Record<number, MessageReader>> = {
  1019: keplerReader('G', GPS_FIELDS, `number week 6 iDot iod toc af2 af1 af0 10 ${ORBIT} tgd health`),
  1020: readGlonass,
  1042: keplerReader('C', BEIDOU_FIELDS, `number week 4 iDot iod toc af2 af1 af0 5 ${ORBIT} tgd 10 health`),
  1044: keplerReader('J', GPS_FIELDS, `number toc af2 af1 af0 iod ${ORBIT} iDot 2 week 4 health tgd`),
  1045: keplerReader('E', { ...GALILEO_FIELDS, health: unsigned(3) }, `${GALILEO_START} tgd health`),
  1046: keplerReader('E', GALILEO_FIELDS, `${GALILEO_START} 10 tgd health`),
};

function readBody<Name extends string>(frame: Uint8Array, layout: BitLayout<Name>): Record<Name, number> | null {
  return reaches(frame, BODY_START_BIT + layout.bits) ? layout.read(frame, BODY_START_BIT) : null;
}

function keplerReader(system: KeplerSystem, fields: typeof GPS_FIELDS, order: string): MessageReader {
  const layout = new BitLayout({ ...fields, number: unsigned(system === 'J' ? 4 : 6) }, order);
  return (frame) => {
    const message = readBody(frame, layout);
    if (!message) return null;
    const satellite = SATELLITE_IDS[system][message.number];
    const kind = system === 'G' || system === 'J' ? 'ten-bit week' : 'full date';
    const isLive = satellite && message.health === 0 && message.sqrtA > 0;
    return {
      clue: isLive ? { kind, timeNear: (near) => statedToe(system, message, near) } : null,
      dated: (now) => (satellite ? keplerEphemeris(satellite, message, now) : null),
    };
  };
}

function readGlonass(frame: Uint8Array): EphemerisMessage | null {
  const message = readBody(frame, GLONASS_LAYOUT);
  if (!message) return null;
  const { hasDate, interval, day, tkHours, tkRest } = message;
  const sent = utcToGps(glonassDateToUtcS(interval, day, tkHours + tkRest));
  return {
    clue: hasDate && interval > 0 && day > 0 && message.bn === 0 ? { kind: 'full date', timeNear: () => sent } : null,
    // Trimble receivers set ln for healthy satellites, so only Bn is believed.
    dated: (now) => glonassEphemeris({ ...message, ln: 0 }, message.channel - CHANNEL_OFFSET, now),
  };
}
