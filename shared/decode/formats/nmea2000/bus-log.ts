import { DAY_S, isUnixTime } from '../../../gnss/time.ts';
import { RAD_PER_DEG } from '../../../math/series/angles.ts';
import { firstIndexFrom } from '../../../math/series/sampling.ts';
import { rowAt, type Table } from '../../../math/series/table.ts';
import type { Fix, RecordSink } from '../../../model/sink.ts';
import { viewOf } from '../log/byte-cursor.ts';
import { joinVelocities, type TimedVelocity } from '../log/joined-velocity.ts';
import { logLines } from '../log/log-lines.ts';
import { FORWARD_RIGHT_DOWN, headingSource, inertialSource, LogRecords, UNKNOWN_VECTOR } from '../log/log-records.ts';
import { type BusClock, countedClock, stampedClock } from './bus-clock.ts';
import { FastPackets } from './fast-packets.ts';
import { parseBusLine } from './lines.ts';
import { BusDevice, MESSAGES, REFERENCE } from './messages.ts';

const FRAME_BYTES = 8;
/** The full solution comes once a second. */
const SOLUTION_REACH_S = 2;
const LEAST_BUS_LINES = 3;

/** Other CAN buses are logged the same way, so some PGNs must be in the range that NMEA 2000 has to itself. */
export function isBusLog(head: string): boolean {
  const lines = [...logLines([new TextEncoder().encode(head)])].map(({ text }) => parseBusLine(text));
  return lines.filter((line) => line && line.pgn >= 126976 && line.pgn <= 131071).length >= LEAST_BUS_LINES;
}

/** NMEA 2000. Every address on the bus is a source of its own. */
export function readBusLog(fileName: string, chunks: Iterable<Uint8Array>, sink: RecordSink): void {
  const records = new LogRecords(fileName, sink);
  const { devices, isStamped } = gatherDevices(chunks, records);
  const [times] = [...devices.values()].map(knownTimes).sort((a, b) => b.utcS.length - a.utcS.length);
  if (times) {
    const clock = (isStamped ? stampedClock : countedClock)(fileName, times);
    if (clock.warning) sink.warn(clock.warning);
    const busVariationDeg = [...devices.values()].find(({ variationDeg }) => variationDeg)?.variationDeg;
    for (const [address, device] of devices) {
      device.variationDeg ||= busVariationDeg ?? Number.NaN;
      const name = `N2K ${address}`;
      for (const fix of fixesOf(name, device, clock, records)) records.fix(fix);
      handOverHeadings(name, device, clock, records);
      for (const { stampS, values } of device.readings) sink.readings?.(name, clock.timeOf(stampS), values);
    }
  }
  records.finish();
}

function gatherDevices(
  chunks: Iterable<Uint8Array>,
  { sink, damage }: LogRecords,
): { devices: Map<number, BusDevice>; isStamped: boolean } {
  const devices = new Map<number, BusDevice>();
  const packets = new FastPackets();
  let [count, daysS, lastS, isStamped] = [0, 0, Number.NaN, true];
  for (const { text, ended } of logLines(chunks)) {
    const line = parseBusLine(text);
    if (!line) {
      if (text[0] === '#' || (count === 0 && !/^[\d(]/.test(text))) sink.ignored('NMEA 2000 other line');
      else damage.line(text, ended);
      continue;
    }
    if (count++ === 0) isStamped = !Number.isNaN(line.stampS);
    if (line.stampS < lastS - DAY_S / 2 && !isUnixTime(lastS)) daysS += DAY_S;
    lastS = line.stampS;
    line.stampS = isStamped ? line.stampS + daysS : count;
    const message = MESSAGES.get(line.pgn);
    if (!message) sink.ignored(`NMEA 2000 ${line.pgn}`);
    const whole = message && (message.leastBytes > FRAME_BYTES ? packets.add(line) : line);
    if (!message || !whole) continue;
    if (whole.data.length < message.leastBytes || Number.isNaN(whole.stampS)) {
      damage.line(text, ended);
      continue;
    }
    sink.read(`NMEA 2000 ${line.pgn}`);
    const device = devices.get(line.source) ?? new BusDevice();
    devices.set(line.source, device);
    message.read(viewOf(whole.data), whole.stampS, device);
  }
  return { devices, isStamped };
}

function* rowsOf<Column extends string>(table: Table<Column>): Generator<Record<Column, number>> {
  for (let row = 0; row < table.length; row++) yield rowAt(table, row);
}

function knownTimes({ times }: BusDevice): { stampS: Float64Array; utcS: Float64Array } {
  const { stampS, utcS } = times.toTable();
  const isNew = (_: number, i: number): boolean => isUnixTime(utcS[i]) && !(utcS[i] - utcS[i - 1] < 0.5);
  return { stampS: stampS.filter(isNew), utcS: utcS.filter(isNew) };
}

/** One fix for each rapid position, or else for each full solution, or else for each course and speed. */
function fixesOf(name: string, device: BusDevice, { timeOf }: BusClock, records: LogRecords): Fix[] {
  const solutions = device.solutions.toTable();
  const solutionTimesS = solutions.stampS.map(timeOf);
  const velocities = [...rowsOf(device.motions.toTable())]
    .filter(({ speedMps }) => !Number.isNaN(speedMps))
    .map(({ stampS, speedMps, courseDeg, isMagnetic }): TimedVelocity => {
      const courseRad = (courseDeg + (isMagnetic ? device.variationDeg : 0)) * RAD_PER_DEG;
      const [eastMps, northMps] = [speedMps * Math.sin(courseRad), speedMps * Math.cos(courseRad)];
      return { hostS: timeOf(stampS), speedMps, eastMps, northMps, upMps: Number.NaN };
    });
  const placed = (table: Table<'stampS' | 'latDeg' | 'lonDeg'>): Fix[] =>
    [...rowsOf(table)]
      .filter(({ latDeg, lonDeg }) => !Number.isNaN(latDeg + lonDeg))
      .map(({ stampS, latDeg, lonDeg }) => ({ ...records.newFix(name, timeOf(stampS)), latDeg, lonDeg }));
  let fixes = placed(device.positions.toTable());
  if (fixes.length === 0) fixes = placed(solutions);
  if (fixes.length === 0) fixes = velocities.map(({ hostS }) => records.newFix(name, hostS));
  joinVelocities(fixes, velocities);
  for (const fix of fixes) {
    const row = Math.max(0, firstIndexFrom(solutionTimesS, fix.hostS + 1e-6) - 1);
    fix.variationDeg = device.variationDeg;
    if (!(Math.abs(solutionTimesS[row] - fix.hostS) < SOLUTION_REACH_S)) continue;
    for (const key of ['heightM', 'quality', 'satellites', 'hdop'] as const) fix[key] = solutions[key][row];
  }
  if (device.identity && fixes.length > 0) records.sink.device({ name, ...device.identity });
  return fixes.filter(({ hostS }) => !Number.isNaN(hostS));
}

function handOverHeadings(name: string, device: BusDevice, { timeOf }: BusClock, records: LogRecords): void {
  const headings = device.headings.toTable();
  const sources = new Map([
    [REFERENCE.true, headingSource(`${name} true`, 'true')],
    [REFERENCE.magnetic, headingSource(name, 'magnetic')],
  ]);
  // Beside headings that state their north, one that does not is from a device that is still starting.
  if (headings.reference.includes(REFERENCE.unstated) && !headings.reference.some((each) => sources.has(each))) {
    sources.set(REFERENCE.unstated, headingSource(name, 'magnetic'));
    records.sink.warn(
      `${name} does not say whether its heading (PGN 127250) is magnetic or true. It is taken as magnetic.`,
    );
  }
  for (const { stampS, headingDeg, reference } of rowsOf(headings)) {
    const source = sources.get(reference);
    if (source) records.heading(source, timeOf(stampS), headingDeg, device.variationDeg);
    else records.sink.skipped('heading from no stated north', 0);
  }
  const gyro = inertialSource(name, FORWARD_RIGHT_DOWN);
  for (const { stampS, rateDegps } of rowsOf(device.turns.toTable())) {
    records.inertial(gyro, timeOf(stampS), [Number.NaN, Number.NaN, rateDegps], UNKNOWN_VECTOR);
  }
  if (device.identity && device.headings.length > 0) records.sink.device({ name, ...device.identity });
}
