import { STANDSTILL_MPS } from '../../azimuth/azimuth.ts';
import { wrap360Deg } from '../../math/series/angles.ts';
import { type Fix, hasFix, isNowhere, NOWHERE, type RecordSink } from '../../model/sink.ts';
import type { TableRow } from './layout/rows.ts';
import { READING_QUANTITIES, READINGS } from './mapping/quantities.ts';
import { EARLIEST_DATED_S } from './reading/clock.ts';
import { vectorReader } from './reading/column-readers.ts';
import { fixReader, hasFixColumns } from './reading/fix.ts';
import { isOwnExport, ownColumn, saysSimulated } from './reading/own-export.ts';
import { compassReader, hasCompassColumns, inertialReader, type TiltSource } from './reading/sensors.ts';
import { sentenceBytes, sentenceDecoders } from './reading/sentences.ts';
import type { TablePlan } from './reading/table-plan.ts';
import { cellChecker, timedRows } from './reading/timed-rows.ts';

/** A receiver gives a fix at least once a second. Within that, a row that repeats a moving fix is the same fix. */
const LONGEST_HOLD_S = 0.95;

export interface OpenedTable {
  plan: TablePlan;
  role: 'gnss' | 'compass' | 'both' | null;
  /** What our own export says of its analysis. */
  settings: { declinationDeg?: number; sigmaMagDeg?: number } | undefined;
  /** Filled by `readTable`. */
  markers: { hostS: number; note: string }[];
  tilt?: { from: string; source: TiltSource };
  /** The compass whose gyro or accelerometer this table holds, if that is in another table. */
  deviceName?: string;
  /** A table in text may be given its bytes anew, so that their reading is watched. */
  rows(chunks?: Iterable<Uint8Array>): Iterable<TableRow>;
}

export function readTable(table: OpenedTable, sink: RecordSink, chunks?: Iterable<Uint8Array>): void {
  const { plan, tilt, markers, deviceName = plan.name } = table;
  const { mapped, survey } = plan;
  for (const warning of plan.warnings) sink.warn(warning);
  if (tilt) sink.warn(`${plan.name} takes the tilt of its field sensor from ${tilt.from}.`);
  markers.length = 0;
  const emitFix = hasFixColumns(plan) ? fixEmitter(plan, sink) : undefined;
  const readCompass = hasCompassColumns(plan) ? compassReader(plan, tilt?.source) : undefined;
  const hasInertial = mapped.has('rateZ') || mapped.has('accelerationX');
  const readInertial = sink.wants.inertial && hasInertial ? inertialReader(plan, deviceName) : undefined;
  const decoders = sentenceDecoders(plan, sink);
  const own = isOwnExport(survey);
  const markerAt = (own && ownColumn(survey, 'marker')?.index) || -1;
  if (saysSimulated(survey)) sink.simulated();
  const readings = READING_QUANTITIES.filter((quantity) => mapped.has(quantity));
  const readReadings = vectorReader(readings, plan);
  const byInstruments = mapped.has('waterSpeed') ? 'boat' : mapped.has('airSpeed') ? 'plane' : undefined;
  const platform = survey.known?.platform?.(survey.layout.titles) ?? byInstruments;
  if (platform) sink.vehicle({ platform });
  const checkCells = cellChecker(plan, sink);
  let latestUtcS = Number.NaN;
  for (const { cells, timeS, hostS, compassUtcS } of timedRows(plan, table.rows(chunks), sink)) {
    sink.read('table row');
    checkCells(cells);
    const sample = compassUtcS === latestUtcS ? undefined : readCompass?.(cells, hostS);
    // In our own export an empty heading marks a gap, which must not be bridged.
    if (sample && (own || !Number.isNaN(sample.headingDeg) || !Number.isNaN(sample.fieldX))) {
      sample.utcS = latestUtcS = compassUtcS;
      sink.compass(sample);
    }
    const inertial = readInertial?.(cells, hostS);
    if (inertial) sink.inertial(inertial);
    if (!Number.isNaN(timeS)) emitFix?.(cells, timeS, hostS);
    if (readings.length > 0) {
      const values = readReadings(cells).map((value, i) => [
        READINGS[readings[i]],
        /Angle|Direction/.test(readings[i]) ? wrap360Deg(value) : value,
      ]);
      sink.readings(plan.name, hostS, Object.fromEntries(values));
    }
    for (const [at, decoder] of decoders) if (cells[at]?.trim()) decoder.push(sentenceBytes(cells[at]), hostS);
    if (cells[markerAt]) markers.push({ hostS, note: cells[markerAt].replace(/^'/, '') });
  }
  for (const [, decoder] of decoders) decoder.finish();
}

function fixEmitter(plan: TablePlan, sink: RecordSink): (cells: string[], timeS: number, hostS: number) => void {
  const read = fixReader(plan.name, plan);
  let last: Fix | undefined;
  return (cells, timeS, hostS) => {
    const fix = read(cells);
    if (!fix) return;
    if (isNowhere(fix)) return sink.skipped(NOWHERE, 0);
    fix.timeS = timeS;
    fix.hostS = hostS;
    fix.dated = timeS > EARLIEST_DATED_S;
    fix.compassSamplesBefore = sink.compassSamples;
    if (last && (isHeld(fix, last) || (timeS === last.timeS && hasFix(last)))) {
      if (Object.is(fix.latDeg, last.latDeg)) sink.ignored('table row that repeats a fix');
      else sink.skipped('fix that repeats a time', 0);
      return;
    }
    last = Object.assign(fix, plan.receiver);
    sink.fix(fix);
  };
}

/** A logger that writes faster than its receiver fills the rows between with the last fix. */
function isHeld(fix: Fix, last: Fix): boolean {
  const samePlace = fix.latDeg === last.latDeg && fix.lonDeg === last.lonDeg;
  const sameVelocity = Object.is(fix.speedMps, last.speedMps) && Object.is(fix.courseDeg, last.courseDeg);
  const isMoving = hasFix(fix) && !(fix.speedMps < STANDSTILL_MPS);
  return samePlace && sameVelocity && isMoving && Math.abs(fix.timeS - last.timeS) < LONGEST_HOLD_S;
}
