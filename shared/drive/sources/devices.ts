import { pickRows } from '../../math/series/table.ts';
import { median } from '../../math/statistics/samples.ts';
import { UserError } from '../../text/user-error.ts';
import type { Part } from '../parts/parts.ts';

/** Sources that hand over more often than this, per row of the smaller, were sending at the same time. */
const MOST_HANDOVER_SHARE = 0.1;
const MOST_HANDOVERS = 2;

/** Of a source that is to be chosen only when nothing else is there. */
export const SECONDARY_MERIT = 1e-12;

/** One physical device: the parts that follow one another, as when it changes its talker or the log its file. */
export interface Device<Kind> {
  name: string;
  parts: Kind[];
}

export interface Choice<Kind> {
  device: Device<Kind> | undefined;
  /** The chosen one included. */
  devices: Device<Kind>[];
  warnings: string[];
}

/** Whether two rising series take turns, rather than one following the other. */
export function interleave(a: Float64Array, b: Float64Array): boolean {
  if (Number.isNaN(a[0] + b[0])) return false;
  let handovers = 0;
  let wasA = a[0] <= b[0];
  for (let i = 0, j = 0; i < a.length && j < b.length; ) {
    const isA = a[i] <= b[j];
    if (isA !== wasA) handovers++;
    wasA = isA;
    if (isA) i++;
    else j++;
  }
  return handovers > Math.max(MOST_HANDOVERS, MOST_HANDOVER_SHARE * Math.min(a.length, b.length));
}

export function groupIntoDevices<Kind extends Part<never>>(
  parts: Kind[],
  canBeOneDevice: (a: Kind, b: Kind) => boolean,
): Device<Kind>[] {
  const devices: Device<Kind>[] = [];
  for (const part of parts) {
    const own = devices.find((device) => device.parts.every((other) => canBeOneDevice(other, part)));
    const nameIsTaken = devices.some(({ name }) => name === part.name);
    if (own) own.parts.push(part);
    else devices.push({ name: nameIsTaken ? nameInFile(part) : part.name, parts: [part] });
  }
  return devices;
}

function nameInFile({ name, input }: Part<never>): string {
  return `${name} in ${input.name}`;
}

export function isNamed(name: string, wanted: string): boolean {
  return name.toLowerCase() === wanted.trim().replace(/^\$/, '').toLowerCase();
}

export function describeChoice(role: 'receiver' | 'compass', names: string[], chosen: string): string {
  return (
    `There are ${names.length} ${role} sources: ${names.map((name) => `"${name}"`).join(', ')}. ` +
    `Only "${chosen}" is used for the result, and another can be chosen (--${role} NAME).`
  );
}

/** The device that the user named, or else the one of highest merit. Says so whenever there was a choice. */
export function chooseDevice<Kind extends Part<never>>(
  role: 'receiver' | 'compass',
  devices: Device<Kind>[],
  wanted: string | undefined,
  merit: (part: Kind) => number,
): Choice<Kind> {
  const names = devices.map(({ name }) => name);
  if (wanted !== undefined && devices.length > 0) {
    const holds = ({ parts }: Device<Kind>): boolean =>
      parts.some((part) => isNamed(part.name, wanted) || isNamed(nameInFile(part), wanted));
    const device = devices.find(({ name }) => isNamed(name, wanted)) ?? devices.find(holds);
    if (!device) throw new UserError(`There is no ${role} "${wanted}". Choose one of: ${names.join(', ')}.`);
    return { device, devices, warnings: [] };
  }
  if (devices.length === 1) return { device: devices[0], devices, warnings: [] };
  const merits = devices.map(({ parts }) => parts.reduce((sum, part) => sum + merit(part), 0));
  const device = devices[merits.indexOf(Math.max(...merits))];
  const rivals = names.filter((_, i) => merits[i] >= 1 || devices[i] === device);
  return { device, devices, warnings: rivals.length > 1 ? [describeChoice(role, rivals, device.name)] : [] };
}

const LEAST_ROWS = 40;
const MOST_ROWS_EXAMINED = 2000;
/** One device is nearer to its last sample than to the one before. Two that take turns are this much further. */
const ZIGZAG_RATIO = 4;

/**
 * Splits a part in which two devices take turns under one name and in one style, which only their values give away.
 * `distance` compares two rows; devices nearer than `leastDistance` cannot be told from rounding.
 */
export function splitAlternating<Kind extends Part<never>>(
  part: Kind,
  distance: (a: number, b: number) => number,
  leastDistance: number,
): Kind[] {
  const { length } = part.rows;
  if (length < LEAST_ROWS) return [part];
  const stride = Math.ceil(length / MOST_ROWS_EXAMINED) | 1;
  const examined = Array.from({ length: (length - 2) / stride }, (_, i) => i * stride);
  const usualDistance = (rowsApart: number): number => median(examined.map((row) => distance(row, row + rowsApart)));
  const apart = usualDistance(1);
  if (!(apart >= leastDistance && apart > ZIGZAG_RATIO * usualDistance(2))) return [part];

  const lanes: number[][] = [[0], []];
  const isFar = (i: number): boolean => i < 1 || i >= length || distance(i - 1, i) > apart / 2;
  for (let i = 1, lane = 0; i < length; i++) {
    // When one device misses its turn, a single short step stands among long ones.
    const missedTurn = !isFar(i) && isFar(i - 2) && isFar(i + 2);
    if (!missedTurn) lane = 1 - lane;
    lanes[lane].push(i);
  }
  const [first, second] = lanes.map((rows) => ({ ...part, rows: pickRows(part.rows, rows) }));
  return [first, { ...second, name: `${part.name} #2` }];
}
