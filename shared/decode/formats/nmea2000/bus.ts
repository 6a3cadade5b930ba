import { isUnixTime } from '../../../gnss/time.ts';
import { RAD_PER_DEG } from '../../../math/series/angles.ts';
import { firstIndexFrom } from '../../../math/series/sampling.ts';
import type { Fix } from '../../../model/sink.ts';
import { viewOf } from '../log/byte-cursor.ts';
import { joinVelocities, type TimedVelocity } from '../log/joined-velocity.ts';
import { headingSource, inertialSource, type LogRecords, UNKNOWN_VECTOR } from '../log/log-records.ts';
import type { BusClock, Times } from './bus-clock.ts';
import { BusDevice } from './bus-device.ts';
import type { BusLine } from './lines.ts';
import { MESSAGES, REFERENCE } from './messages.ts';

const FRAME_BYTES = 8;
/** The full solution comes once a second. */
const SOLUTION_REACH_S = 2;
/** How long a live position waits for the course that follows it. */
const COURSE_WAIT_S = 1.5;
/** As many as a bus has addresses. */
const MOST_DEVICES = 256;

interface Handover extends Pick<BusClock, 'timeOf'> {
  /** From the logger's clock to UTC. */
  utcOffsetS?: number;
  /** The present, while more is to come. */
  nowS?: number;
}

/** Gathers what a boat's instruments send, each device by itself, and makes records of it. */
export class Bus {
  private readonly records: LogRecords;
  private readonly label: string;
  private readonly devices = new Map<string, BusDevice>();
  private readonly changed = new Set<BusDevice>();
  private readonly joinFrames = fastPacketJoiner();

  constructor(records: LogRecords, label = '') {
    this.records = records;
    this.label = label;
  }

  get hasNews(): boolean {
    return this.changed.size > 0;
  }

  /** For something to be added to it. */
  device(name: string): BusDevice {
    const device = this.devices.get(name) ?? new BusDevice(name + this.label);
    if (this.devices.size < MOST_DEVICES) this.devices.set(name, device);
    if (this.devices.has(name)) this.changed.add(device);
    return device;
  }

  /** False if it is damaged. Every address on the bus is a source of its own. */
  read(line: BusLine): boolean {
    const message = MESSAGES.get(line.pgn);
    if (!message) this.records.sink.ignored(`NMEA 2000 ${line.pgn}`);
    const whole = message && (message.leastBytes > FRAME_BYTES ? this.joinFrames(line) : line);
    if (!message || !whole) return true;
    if (whole.data.length < message.leastBytes || Number.isNaN(whole.stampS)) return false;
    this.records.sink.read(`NMEA 2000 ${line.pgn}`);
    message.read(viewOf(whole.data), whole.stampS, this.device(`N2K ${line.source}`));
    return true;
  }

  /** UTC against the stamps, from the device that told it most often. Undefined if there is no device. */
  times(): Times | undefined {
    return [...this.devices.values()].map(knownTimes).sort((a, b) => b.utcS.length - a.utcS.length)[0];
  }

  /** Gives the sink what it has not yet had. */
  handOver({ timeOf, utcOffsetS = 0, nowS = Number.POSITIVE_INFINITY }: Handover): void {
    const { records } = this;
    const busVariationDeg = [...this.devices.values()].find(({ variationDeg }) => variationDeg)?.variationDeg;
    for (const device of Number.isFinite(nowS) ? this.changed : this.devices.values()) {
      device.variationDeg ||= busVariationDeg ?? Number.NaN;
      const { handedS } = device;
      const latestMotionS = device.motions.at(-1)?.stampS ?? Number.POSITIVE_INFINITY;
      const readyS = Math.max(latestMotionS, nowS - COURSE_WAIT_S);
      for (const fix of fixesOf(device, timeOf, records)) {
        if (fix.hostS <= handedS || (fix.hostS > readyS && Number.isNaN(fix.speedMps))) continue;
        device.handedS = fix.hostS;
        fix.timeS += utcOffsetS;
        records.fix(fix);
      }
      handOverHeadings(device, timeOf, records);
      for (const { stampS, values } of device.readings) records.sink.readings(device.name, timeOf(stampS), values);
      device.dropHandedRows();
    }
    this.changed.clear();
  }
}

function knownTimes({ times }: BusDevice): Times {
  const fresh = times.filter(({ utcS }, i) => isUnixTime(utcS) && !(utcS - times[i - 1]?.utcS < 0.5));
  return { stampS: fresh.map(({ stampS }) => stampS), utcS: fresh.map(({ utcS }) => utcS) };
}

/** One fix for each rapid position, or else for each full solution, or else for each course and speed. */
function fixesOf(device: BusDevice, timeOf: BusClock['timeOf'], records: LogRecords): Fix[] {
  const { name, solutions } = device;
  const solutionTimesS = solutions.map(({ stampS }) => timeOf(stampS));
  const velocities = device.motions
    .filter(({ speedMps }) => !Number.isNaN(speedMps))
    .map(({ stampS, speedMps, courseDeg, isMagnetic }): TimedVelocity => {
      const courseRad = (courseDeg + (isMagnetic ? device.variationDeg : 0)) * RAD_PER_DEG;
      const [eastMps, northMps] = [speedMps * Math.sin(courseRad), speedMps * Math.cos(courseRad)];
      return { hostS: timeOf(stampS), speedMps, eastMps, northMps, upMps: Number.NaN };
    });
  const placed = (rows: BusDevice['positions']): Fix[] =>
    rows
      .filter(({ latDeg, lonDeg }) => !Number.isNaN(latDeg + lonDeg))
      .map(({ stampS, latDeg, lonDeg }) => ({ ...records.newFix(name, timeOf(stampS)), latDeg, lonDeg }));
  let fixes = placed(device.positions);
  if (fixes.length === 0) fixes = placed(solutions);
  if (fixes.length === 0) fixes = velocities.map(({ hostS }) => records.newFix(name, hostS));
  joinVelocities(fixes, velocities);
  for (const fix of fixes) {
    const row = Math.max(0, firstIndexFrom(solutionTimesS, fix.hostS + 1e-6) - 1);
    fix.variationDeg = device.variationDeg;
    if (!(Math.abs(solutionTimesS[row] - fix.hostS) < SOLUTION_REACH_S)) continue;
    for (const key of ['heightM', 'quality', 'satellites', 'hdop'] as const) fix[key] = solutions[row][key];
  }
  if (device.identity && fixes.length > 0) records.sink.device({ name, ...device.identity });
  return fixes.filter(({ hostS }) => !Number.isNaN(hostS));
}

function handOverHeadings(device: BusDevice, timeOf: BusClock['timeOf'], records: LogRecords): void {
  const { name, headings } = device;
  const sources = new Map([
    [REFERENCE.true, headingSource(`${name} true`, 'true')],
    [REFERENCE.magnetic, headingSource(name, 'magnetic')],
  ]);
  // Beside headings that state their north, one that does not is from a device that is still starting.
  device.statesNorth ||= headings.some(({ reference }) => sources.has(reference));
  if (!device.statesNorth && headings.some(({ reference }) => reference === REFERENCE.unstated)) {
    sources.set(REFERENCE.unstated, headingSource(name, 'magnetic'));
    records.sink.warn(
      `${name} does not say whether its heading (PGN 127250) is magnetic or true. It is taken as magnetic.`,
    );
  }
  for (const { stampS, headingDeg, reference } of headings) {
    const source = sources.get(reference);
    if (source) records.heading(source, timeOf(stampS), headingDeg, device.variationDeg);
    else records.sink.skipped('heading from no stated north', 0);
  }
  for (const { stampS, rateDegps } of device.turns)
    records.inertial(inertialSource(name), timeOf(stampS), [Number.NaN, Number.NaN, rateDegps], UNKNOWN_VECTOR);
  if (device.identity && device.headings.length > 0) records.sink.device({ name, ...device.identity });
}

const FIRST_FRAME_BYTES = 6;
const LATER_FRAME_BYTES = 7;

/**
 * Joins the frames of long messages. Each begins with a count of messages in three bits and of frames in five.
 * Gives the whole message with the stamp of its first frame, once it is complete. One that lost a frame never is.
 */
function fastPacketJoiner(): (line: BusLine) => BusLine | undefined {
  const open = new Map<number, { first: BusLine; message: Uint8Array; nextFrame: number }>();
  return (line) => {
    const { data, pgn, source } = line;
    if (data.length > FRAME_BYTES) return line;
    const key = (pgn * 256 + source) * 8 + (data[0] >> 5);
    const frame = data[0] & 0x1f;
    if (frame === 0) open.set(key, { first: line, message: new Uint8Array(data[1] ?? 0), nextFrame: 0 });
    const packet = open.get(key);
    if (packet?.nextFrame !== frame) {
      open.delete(key);
      return undefined;
    }
    const { first, message } = packet;
    const start = frame === 0 ? 0 : FIRST_FRAME_BYTES + (frame - 1) * LATER_FRAME_BYTES;
    const part = data.subarray(frame === 0 ? 2 : 1).subarray(0, message.length - start);
    message.set(part, start);
    const isComplete = start + part.length === message.length;
    packet.nextFrame++;
    if (isComplete || data.length < FRAME_BYTES) open.delete(key);
    return isComplete ? { ...first, data: message } : undefined;
  };
}
