import { isUnixTime } from '../gnss/time.ts';
import { COMPASS_COLUMNS, type OtherCompass } from '../records/compass.ts';
import type { Drive } from '../records/drive.ts';
import { INERTIAL_COLUMNS, type Inertial } from '../records/inertial.ts';
import type { Track } from '../records/track.ts';
import { hasKnownValue } from '../series/table.ts';
import { checkHeading } from './checks/heading-convention.ts';
import type { Clocks } from './clock/align-compass.ts';
import { alignDevice } from './clock/align-device.ts';
import type { CompassPart, InertialPart } from './parts/parts.ts';
import type { Choice, Device } from './sources/devices.ts';

/** Puts every heading source on the drive's time scale. The user's offset is for the clock that they share. */
export function addCompasses(drive: Drive, choice: Choice<CompassPart>, clocks: Clocks, offsetS: number): void {
  if (!choice.device) return;
  const align = ({ name, parts }: Device<CompassPart>): OtherCompass & { warnings: string[] } => {
    const aligned = {
      ...alignDevice(COMPASS_COLUMNS, parts, clocks, offsetS),
      source: { ...parts[0].source, name },
      variationDeg: parts.find(({ variationDeg }) => variationDeg)?.variationDeg ?? drive.variationDeg,
    };
    const { compass, warnings } = checkHeading(aligned, aligned.alignment === 'none' ? undefined : yardstick(drive));
    return { ...compass, warnings: [...aligned.warnings, ...warnings] };
  };
  const { alignment, variationDeg, warnings, ...compass } = align(choice.device);
  drive.otherCompasses = choice.devices
    .filter((device) => device !== choice.device)
    .map(align)
    .map(({ warnings: _, ...other }) => other);
  Object.assign(drive, { compass, alignment, variationDeg });
  if (alignment === 'compass-clock') drive.dated = isUnixTime(compass.samples.timeS[0]);
  drive.warnings.push(...warnings);
}

function yardstick({ tracks }: Drive): Track | undefined {
  return tracks.position ?? tracks.receiver ?? tracks.best;
}

/** Parts of one name are one device, as when a logger writes its gyro and its accelerometer to a file each. */
export function addInertial(drive: Drive, parts: InertialPart[], clocks: Clocks, offsetS: number): void {
  const devices = [...Map.groupBy(parts, ({ name }) => name).values()].map((own): Inertial => {
    const { samples, alignment, breaksS } = alignDevice(INERTIAL_COLUMNS, own, clocks, offsetS);
    const sourceOf = (column: 'rateZ' | 'accelerationZ'): InertialPart['source'] =>
      (own.find(({ rows }) => hasKnownValue(rows[column])) ?? own[0]).source;
    const source = { ...sourceOf('rateZ'), accelerationUnit: sourceOf('accelerationZ').accelerationUnit };
    return { source, samples, alignment, breaksS };
  });
  const merit = ({ source, samples }: Inertial): number =>
    2 * Number(source.name === drive.compass?.source.name) + Number(hasKnownValue(samples.rateZ));
  drive.inertial = devices.sort((a, b) => merit(b) - merit(a) || b.samples.length - a.samples.length);
}
