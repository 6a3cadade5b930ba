import { DAY_S, isUnixTime } from '../gnss/time.ts';
import { firstIndexFrom, longestStepS } from '../math/series/sampling.ts';
import { hasKnownValue, unknownColumn } from '../math/series/table.ts';
import { median } from '../math/statistics/samples.ts';
import { COMPASS_COLUMNS, type OtherCompass } from '../model/compass.ts';
import type { Drive } from '../model/drive.ts';
import { INERTIAL_COLUMNS, type Inertial } from '../model/inertial.ts';
import type { Track } from '../model/track.ts';
import { checkHeading } from './checks/heading-convention.ts';
import type { Clocks } from './clock/align-compass.ts';
import { alignDevice } from './clock/align-device.ts';
import type { CompassPart, InertialPart, ReadingPart, SensorPart } from './parts/parts.ts';
import type { Choice, Device } from './sources/devices.ts';

/** How many seconds to add to the times of each part. */
export type OffsetOf = (part: SensorPart) => number;

/** The user's offset is for the clock of the compass. A sensor in the receiver's own log does not share that. */
export function compassClockOffset(compass: Device<CompassPart> | undefined, clocks: Clocks, offsetS = 0): OffsetOf {
  const isWithCompass = ({ input }: SensorPart): boolean => compass?.parts.some((part) => part.input === input) ?? true;
  return (part) => (isWithCompass(part) || !clocks.has(part.input) ? offsetS : 0);
}

/** Puts every heading source on the drive's time scale. */
export function addCompasses(drive: Drive, choice: Choice<CompassPart>, clocks: Clocks, offsetOf: OffsetOf): void {
  if (!choice.device) return;
  const align = (device: Device<CompassPart>): OtherCompass => {
    const { name, parts } = device;
    const { warnings, ...aligned } = alignDevice(
      COMPASS_COLUMNS,
      parts.map((part) => dated(part, clocks)),
      clocks,
      offsetOf,
    );
    if (drive.platform === 'multirotor') parts[0].source.movesSideways = true;
    const variationDeg = parts.find((part) => part.variationDeg)?.variationDeg ?? drive.variationDeg;
    const track = aligned.alignment === 'none' ? undefined : yardstick(drive);
    const checked = checkHeading({ ...aligned, source: { ...parts[0].source, name }, variationDeg }, track);
    drive.warnings.push(...(device === choice.device ? warnings : []), ...checked.warnings);
    return checked.compass;
  };
  const aligned = [choice.device, ...choice.devices.filter((device) => device !== choice.device)].map(align);
  const [{ alignment, variationDeg, ...compass }, ...others] = aligned.map((each) => withOwnField(each, aligned));
  drive.otherCompasses = others;
  Object.assign(drive, { compass, alignment, variationDeg });
  if (alignment === 'compass-clock') drive.dated = isUnixTime(compass.samples.timeS[0]);
}

/** Dates times of day by the epochs around them. Times that are not the receiver's are dropped, and arrival serves. */
function dated(part: CompassPart, clocks: Clocks): CompassPart {
  if (!part.source.timeOfDay) return part;
  const { rows, input } = part;
  const own = clocks.get(input);
  const epochS = rows.order.map(
    (order) => own?.timeS[Math.min(firstIndexFrom(own.order, order), own.length - 1)] ?? Number.NaN,
  );
  let nearS = [...clocks.values()][0]?.timeS[0] ?? DAY_S / 2;
  const timeS = rows.timeS.map((ofDayS, i) => {
    const datedS = ofDayS + Math.round(((epochS[i] || nearS) - ofDayS) / DAY_S) * DAY_S;
    nearS = datedS || nearS;
    return datedS;
  });
  const isOff = own && Math.abs(median(timeS.map((eachS, i) => eachS - epochS[i]))) > longestStepS(own.timeS) + 1;
  return { ...part, rows: { ...rows, timeS: isOff ? unknownColumn(rows.length) : timeS } };
}

/** Adds to a sensor's heading the field that it sent in other messages, at the heading's times. */
function withOwnField(compass: OtherCompass, all: OtherCompass[]): OtherCompass {
  const field = all.find(({ source }) => source.fieldOf === compass.source.name);
  if (!field || field.alignment === 'none') return compass;
  const { timeS, headingDeg, length } = compass.samples;
  const fieldS = field.samples.timeS;
  const limitS = longestStepS(fieldS);
  const samples = { ...field.samples, timeS, headingDeg, length };
  const afters = timeS.map((eachS) => firstIndexFrom(fieldS, eachS));
  for (const column of ['fieldX', 'fieldY', 'fieldZ', 'downX', 'downY', 'downZ'] as const) {
    const values = field.samples[column];
    samples[column] = afters.map((after, i) => {
      if (fieldS[after] === timeS[i]) return values[after];
      const stepS = fieldS[after] - fieldS[after - 1];
      const share = stepS <= limitS ? (fieldS[after] - timeS[i]) / stepS : Number.NaN;
      return values[after] + share * (values[after - 1] - values[after]);
    });
  }
  const { fieldUnit, loggedUnit, axes } = field.source;
  return { ...compass, samples, source: { ...compass.source, fieldUnit, loggedUnit, axes } };
}

function yardstick({ tracks }: Drive): Track | undefined {
  return tracks.position ?? tracks.receiver ?? tracks.best;
}

/** Parts of one name are one device, as when a logger writes its gyro and its accelerometer to a file each. */
export function addInertial(drive: Drive, parts: InertialPart[], clocks: Clocks, offsetOf: OffsetOf): void {
  const devices = [...Map.groupBy(parts, ({ name }) => name).values()].map((own): Inertial => {
    const { samples, alignment, breaksS } = alignDevice(INERTIAL_COLUMNS, own, clocks, offsetOf);
    const sourceOf = (column: 'rateZ' | 'accelerationZ'): InertialPart['source'] =>
      (own.find(({ rows }) => hasKnownValue(rows[column])) ?? own[0]).source;
    const source = { ...sourceOf('rateZ'), accelerationUnit: sourceOf('accelerationZ').accelerationUnit };
    return { source, samples, alignment, breaksS };
  });
  const merit = ({ source, samples }: Inertial): number =>
    2 * Number(source.name === drive.compass?.source.name) + Number(hasKnownValue(samples.rateZ));
  drive.inertial = devices.sort((a, b) => merit(b) - merit(a) || b.samples.length - a.samples.length);
}

/** Two instruments never agree exactly, so each quantity comes from one source: that with the most samples. */
export function addReadings(drive: Drive, parts: ReadingPart[], clocks: Clocks, offsetOf: OffsetOf): void {
  for (const [reading, all] of Map.groupBy(parts, (part) => part.reading)) {
    const [fullest] = [...Map.groupBy(all, ({ name }) => name).values()]
      .map((own) => alignDevice(['timeS', 'value'], own, clocks, offsetOf))
      .filter(({ alignment }) => alignment !== 'none')
      .sort((a, b) => b.samples.length - a.samples.length);
    if (fullest) drive.readings = { ...drive.readings, [reading]: fullest.samples };
  }
}
