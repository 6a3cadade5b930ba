import { BEIDOU_LAG_S, type Ephemeris, type GlonassEphemeris, type KeplerEphemeris } from '../../../gnss/ephemeris.ts';
import { GNSS_SYSTEMS } from '../../../gnss/observation.ts';
import { addSeconds, type GpsTime, WEEK_S } from '../../../gnss/time.ts';
import { type Vector3, vectorOf } from '../../../math/rotations.ts';
import type { RecordSink } from '../../../model/sink.ts';
import { calendarTime, DAMAGED_RECORD, fortranNumber, type LineReader, satelliteIn } from './fields.ts';

/** A QZSS satellite sends either L1C/A or L1C/B, and always marks the other as unhealthy. */
const QZSS_HEALTH_BITS = 0b101110;
const GALILEO_CLOCK_FOR_E5B_BIT = 1 << 9;
const M_PER_KM = 1000;

/** `values` are the record's numbers in their order, three from its first line and four from each further one. */
function keplerEphemeris(satellite: string, toc: GpsTime, values: number[]): KeplerEphemeris {
  // Writers disagree on how to count the week, so the reference time is taken as the one nearest the record's date.
  const aheadS = values[11] + (satellite[0] === 'C' ? BEIDOU_LAG_S : 0) - toc.towS;
  const forE5b = satellite[0] === 'E' && (values[20] & GALILEO_CLOCK_FOR_E5B_BIT) !== 0;
  return {
    kind: 'kepler',
    satellite,
    healthy: (satellite[0] === 'J' ? values[24] & QZSS_HEALTH_BITS : values[24]) === 0,
    toc,
    toe: addSeconds(toc, aheadS - WEEK_S * Math.round(aheadS / WEEK_S)),
    clockBiasS: values[0],
    clockDriftSps: values[1],
    clockDriftRateSps2: values[2],
    issueOfData: values[3],
    crsM: values[4],
    meanMotionCorrectionRadps: values[5],
    meanAnomalyRad: values[6],
    cucRad: values[7],
    eccentricity: values[8],
    cusRad: values[9],
    sqrtSemiMajorAxisSqrtM: values[10],
    cicRad: values[12],
    ascendingNodeRad: values[13],
    cisRad: values[14],
    inclinationRad: values[15],
    crcM: values[16],
    perigeeRad: values[17],
    ascendingNodeRateRadps: values[18],
    inclinationRateRadps: values[19],
    groupDelayS: values[forE5b ? 26 : 25] || 0,
  };
}

function glonassEphemeris(satellite: string, toe: GpsTime, values: number[]): GlonassEphemeris {
  const vector = (first: number): Vector3 => vectorOf((axis) => values[first + NUMBERS_PER_LINE * axis] * M_PER_KM);
  return {
    kind: 'glonass',
    satellite,
    healthy: values[6] === 0,
    toe,
    toc: toe,
    clockBiasS: values[0],
    clockDriftSps: values[1],
    clockDriftRateSps2: 0,
    // Some writers give a negative channel as an unsigned byte.
    channel: values[10] > 127 ? values[10] - 256 : values[10],
    positionM: vector(3),
    velocityMps: vector(4),
    lunisolarAccelerationMps2: vector(5),
  };
}

const NUMBER_WIDTH = 19;
const NUMBERS_PER_LINE = 4;
const MOST_LINES = 10;
/** The leading numbers of a record that must all be there, and where a Kepler record states its health. */
const GLONASS_NUMBERS = 15;
const KEPLER_NUMBERS = 20;
const KEPLER_HEALTH = 24;
/** The RINEX 4 records that are laid out as in RINEX 3. Every satellite broadcasts one of them. */
const LEGACY_MESSAGE = /^> EPH \S.. (LNAV|INAV|FNAV|FDMA|D1|D2)\b/;

/** Navigation files of versions 2 to 4. RINEX 2 names the system once, in the header. */
export function navigationReader(sink: RecordSink, version: number, system: string): LineReader {
  /** Where the numbers of a line begin. */
  const margin = version < 3 ? 3 : 4;
  const held: string[] = [];
  let passingOver = false;

  function body(line: string): void {
    if (line[0] === '>') {
      finish();
      passingOver = !LEGACY_MESSAGE.test(line);
      if (passingOver) sink.ignored(`RINEX ${line.slice(2, 5)} ${line.slice(10, 14)}`.trim());
    } else if (!passingOver && line.trim()) {
      if (line.slice(0, 2).trim() || held.length === MOST_LINES) finish();
      held.push(line);
    }
  }

  function finish(): void {
    const lines = held.splice(0);
    if (lines.length === 0) return;
    const satellite = satelliteIn(lines[0].slice(0, margin - 1), system);
    const isForeign = satellite && !GNSS_SYSTEMS.some((known) => known === satellite[0]);
    const ephemeris = satellite && !isForeign && parse(satellite, lines, margin);
    if (ephemeris) {
      sink.read('RINEX ephemeris');
      sink.ephemeris(ephemeris);
    } else if (isForeign) sink.ignored('RINEX ephemeris of another system');
    else sink.skipped(DAMAGED_RECORD, lines.join('\n').length);
  }

  return { body, finish };
}

function parse(satellite: string, lines: string[], margin: number): Ephemeris | undefined {
  const time = calendarTime(lines[0].slice(margin - 1, margin + NUMBER_WIDTH), satellite[0]);
  const values = lines.flatMap((line) => numbersIn(line.slice(margin))).slice(1);
  const has = (count: number): boolean => values.length >= count && values.slice(0, count).every(Number.isFinite);
  if (!time) return undefined;
  if (satellite[0] === 'R') return has(GLONASS_NUMBERS) ? glonassEphemeris(satellite, time, values) : undefined;
  const whole = has(KEPLER_NUMBERS) && Number.isFinite(values[KEPLER_HEALTH]);
  return whole ? keplerEphemeris(satellite, time, values) : undefined;
}

/** By column, since negative numbers touch. A number cut short has lost its exponent, and is unknown. */
function numbersIn(text: string): number[] {
  return Array.from({ length: NUMBERS_PER_LINE }, (_, i) => {
    const field = text.slice(i * NUMBER_WIDTH, (i + 1) * NUMBER_WIDTH);
    return field.length === NUMBER_WIDTH || /[DE][+-]\d\d$/i.test(field) ? fortranNumber(field) : Number.NaN;
  });
}
