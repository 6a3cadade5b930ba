import { FIX_QUALITY } from '../../../model/sink.ts';
import { dayStartS, FixReport, PART } from '../receiver/fix-report.ts';
import type { Sentence } from './sentence.ts';

export const MPS_PER_KNOT = 1852 / 3600;
const MPS_PER_KMH = 1 / 3.6;
/** Below the 999.9 that stands for unknown. Civil receivers give no fix above 1000 knots. */
const FASTEST_KNOTS = 999;
const MOST_SATELLITES = 250;
/** Receivers write 0 or 99.9 for a dilution of precision that they do not know. */
export const LEAST_DOP = 0.01;
export const MOST_DOP = 98;

const { none, estimated, single, differential, rtkFloat, rtkFixed } = FIX_QUALITY;
const GGA_QUALITY = [none, single, differential, single, rtkFixed, rtkFloat, estimated, estimated, estimated];
const MODE_QUALITY = new Map<string, number>(
  Object.entries({
    N: none,
    E: estimated,
    M: estimated,
    S: estimated,
    A: single,
    P: single,
    D: differential,
    F: rtkFloat,
    R: rtkFixed,
  }),
);

export function timeOfDayS(sentence: Sentence, field: number): number {
  const hhmmss = sentence.numberWithin(field, 0, 235961);
  // The remainder of a fraction is slow.
  const hhmm = Math.floor(hhmmss / 100);
  const hours = Math.floor(hhmmss / 10000);
  const minutes = hhmm - 100 * hours;
  const seconds = hhmmss - 100 * hhmm;
  if (minutes > 59 || seconds >= 61) return sentence.reject();
  return Math.round((hours * 3600 + minutes * 60 + seconds) * 1000) / 1000;
}

function coordinateDeg(sentence: Sentence, field: number, sides: 'NS' | 'EW', limitDeg: number): number {
  // Some programs write south and west as a minus sign, under either letter.
  const signed = sentence.numberWithin(field, -limitDeg * 100, limitDeg * 100);
  const ddmm = Math.abs(signed);
  const side = sentence.letter(field + 1, sides);
  const degrees = Math.floor(ddmm / 100);
  const minutes = ddmm - degrees * 100;
  if (minutes > 60 || (side === '' && signed > 0)) return sentence.reject();
  return (side === sides[1] || signed < 0 ? -1 : 1) * (degrees + minutes / 60);
}

/** The sentence with the most digits gives the position; `preference` (below 1) settles a tie. */
function readPosition(sentence: Sentence, field: number, report: FixReport, preference: number): void {
  report.latDeg = coordinateDeg(sentence, field, 'NS', 90);
  report.lonDeg = coordinateDeg(sentence, field + 2, 'EW', 180);
  report.positionRank = sentence.length(field) - 'ddmm.'.length + preference;
  report.style = sentence.length(field) * 4 + sentence.fieldCount * 128;
}

function readDetails(sentence: Sentence, report: FixReport, geoidField: number): void {
  report.satellites = sentence.optional(7, 0, MOST_SATELLITES);
  report.hdop = sentence.optional(8, LEAST_DOP, MOST_DOP);
  report.heightM = sentence.optional(9, -1e4, 1e6) + (sentence.optional(geoidField, -200, 200) || 0);
}

function fullYear(year: number): number {
  if (year >= 100) return year;
  return year + (year < 80 ? 2000 : 1900);
}

let latestDate = { key: Number.NaN, dayStartS: Number.NaN };

/** A receiver that has lost its week writes nonsense here, beside a good fix. That gives NaN. */
function dateOf(sentence: Sentence, field: number): number {
  const key = sentence.plainNumber(field);
  if (key !== latestDate.key) {
    const ddmmyy = Number(sentence.text(field));
    const [year, month, day] = [fullYear(ddmmyy % 100), Math.floor(ddmmyy / 100) % 100, Math.floor(ddmmyy / 10000)];
    latestDate = { key, dayStartS: dayStartS(year, month, day) };
  }
  return latestDate.dayStartS;
}

/** Some makers add fields of their own. Decimal commas would show in the date or in the height's unit. */
function ownFields(sentence: Sentence): number {
  return sentence.checksum === 'good' ? 3 : 0;
}

function readRmc(sentence: Sentence): FixReport {
  const report = new FixReport(PART.RMC);
  sentence.expectFields(9, 13 + ownFields(sentence));
  report.timeOfDayS = timeOfDayS(sentence, 1);
  // Field 13, the navigational status, is V on many good fixes.
  report.quality = MODE_QUALITY.get(sentence.text(12)) ?? single;
  report.void = sentence.letter(2, 'AVD') === 'V' || report.quality === none;
  if (report.void) return report;
  readPosition(sentence, 3, report, 0.3);
  report.speedMps = sentence.optional(7, 0, FASTEST_KNOTS) * MPS_PER_KNOT;
  report.courseDeg = sentence.optional(8, -180, 360);
  report.velocityRank = 2;
  if (sentence.length(9) > 0 && sentence.length(9) < 5) sentence.reject();
  report.dayStartS = dateOf(sentence, 9);
  // Some receivers leave out the variation's side, so that the mode stands in its place.
  if (sentence.length(10) > 0 && !(MODE_QUALITY.has(sentence.text(11)) && sentence.text(11) !== 'E')) {
    report.variationDeg = sentence.eastPositiveDeg(10);
    report.style++;
  }
  return report;
}

function readGga(sentence: Sentence): FixReport {
  const report = new FixReport(PART.GGA);
  sentence.expectFields(9, 15 + ownFields(sentence));
  report.timeOfDayS = timeOfDayS(sentence, 1);
  readPosition(sentence, 2, report, 0.2);
  report.quality = GGA_QUALITY[sentence.number(6)] ?? single;
  report.void = report.quality === none;
  readDetails(sentence, report, 11);
  if (sentence.optionalLetter(10, 'Mm') === '' && sentence.length(10) > 0) report.heightM = Number.NaN;
  return report;
}

function readGns(sentence: Sentence): FixReport {
  const report = new FixReport(PART.GNS);
  sentence.expectFields(9, 13);
  report.timeOfDayS = timeOfDayS(sentence, 1);
  readPosition(sentence, 2, report, 0.1);
  report.quality = Math.max(none, ...[...sentence.text(6)].map((mode) => MODE_QUALITY.get(mode) ?? none));
  report.void = report.quality === none;
  readDetails(sentence, report, 10);
  return report;
}

function readGll(sentence: Sentence): FixReport {
  const report = new FixReport(PART.GLL);
  sentence.expectFields(4, 7);
  readPosition(sentence, 1, report, 0);
  report.timeOfDayS = timeOfDayS(sentence, 5);
  report.quality = MODE_QUALITY.get(sentence.text(7)) ?? single;
  report.void = sentence.letter(6, 'AV') === 'V' || report.quality === none;
  return report;
}

function readVtg(sentence: Sentence): FixReport {
  const report = new FixReport(PART.VTG);
  // Before NMEA 2.0 the sentence had four numbers and no unit letters.
  const lettered = sentence.fieldCount !== 5;
  if (lettered) {
    sentence.expectFields(6, 9);
    for (const [index, unit] of ['T', 'M', 'N', 'K'].entries()) sentence.letter(2 * index + 2, unit);
  }
  report.courseDeg = sentence.optional(1, -180, 360);
  const knots = sentence.optional(lettered ? 5 : 3, 0, FASTEST_KNOTS);
  const kmh = sentence.optional(lettered ? 7 : 4, 0, 1e5);
  report.speedMps = Number.isNaN(knots) ? kmh * MPS_PER_KMH : knots * MPS_PER_KNOT;
  report.velocityRank = 1;
  report.void = sentence.text(9) === 'N';
  return report;
}

function readGst(sentence: Sentence): FixReport {
  const report = new FixReport(PART.GST);
  sentence.expectFields(7, 8);
  report.timeOfDayS = timeOfDayS(sentence, 1);
  report.sigmaPositionM = Math.hypot(sentence.optional(6, 0, 1e6), sentence.optional(7, 0, 1e6)) / Math.SQRT2;
  return report;
}

function readZda(sentence: Sentence): FixReport {
  const report = new FixReport(PART.ZDA);
  sentence.expectFields(4, 6);
  report.timeOfDayS = timeOfDayS(sentence, 1);
  report.dayStartS = dayStartS(fullYear(sentence.number(4)), sentence.number(3), sentence.number(2));
  return report;
}

/** By sentence type, from any talker. */
export const FIX_SENTENCES: Record<string, (sentence: Sentence) => FixReport> = {
  RMC: readRmc,
  GGA: readGga,
  GNS: readGns,
  GLL: readGll,
  VTG: readVtg,
  GST: readGst,
  ZDA: readZda,
};
