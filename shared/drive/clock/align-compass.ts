import { DAY_S, formatUtc, isUnixTime } from '../../gnss/time.ts';
import { longestStepS, type TimeSpan } from '../../math/series/sampling.ts';
import { countKnown, joinRows } from '../../math/series/table.ts';
import type { Alignment, Input } from '../../model/drive.ts';
import type { ClockTable, SensorPart } from '../parts/parts.ts';
import { keepsPace, spreadSharedTimes, toGnssTimesS } from './arrival-clock.ts';
import { HALF_DAY_S } from './mend-clocks.ts';

export interface CompassTimes {
  timesS: Float64Array;
  alignment: Alignment;
  warning?: string;
}

/** The GNSS epochs of each input that arrived on time, and when its logger stalled. */
export type Clocks = Map<Input, ClockTable & { stalls: TimeSpan[] }>;

/** Stamps of whole seconds that several samples share say less than the order of the lines does. */
function isCoarse(hostS: Float64Array): boolean {
  return hostS.every(Number.isInteger) && hostS.some((timeS, i) => timeS === hostS[i - 1]);
}

/** A container may give one stream after the other, and then their order says nothing. */
function isApart(order: Float64Array, { length, order: epochOrder, hostS }: ClockTable): boolean {
  const apart = epochOrder[length - 1] <= order[0] || order[order.length - 1] < epochOrder[0];
  return apart && !Number.isNaN(hostS[0]);
}

function overlap(a: Float64Array, b: Float64Array): boolean {
  return a[0] <= b[b.length - 1] && b[0] <= a[a.length - 1];
}

function describeSpan(timesS: Float64Array): string {
  const ends = [timesS[0], timesS[timesS.length - 1]];
  return ends.map((timeS) => (isUnixTime(timeS) ? formatUtc(timeS) : `${timeS.toFixed(1)} s`)).join(' to ');
}

/** Every input's epochs as one table, earliest input first. */
function joinClocks(clocks: Clocks): ClockTable {
  const tables: ClockTable[] = [...clocks.values()].sort((a, b) => a.timeS[0] - b.timeS[0]);
  return joinRows(['timeS', 'hostS', 'order'], tables);
}

/** Puts one part's samples on the time scale of the GNSS epochs, and adds the user's offset. */
export function alignCompass({ rows, input }: SensorPart, clocks: Clocks, offsetS: number): CompassTimes {
  const shift = (timesS: Float64Array): Float64Array => (offsetS ? timesS.map((timeS) => timeS + offsetS) : timesS);
  const own = clocks.get(input);
  // The epochs of the same input may have been given another date than the device's.
  if (countKnown(rows.timeS) === rows.length && (!own || overlap(rows.timeS, own.timeS)))
    return { timesS: shift(rows.timeS), alignment: clocks.size > 0 ? 'utc-stamps' : 'compass-clock' };
  const stamped = countKnown(rows.hostS) === rows.length;
  if (own && !(stamped && ((keepsPace(own) && !isCoarse(rows.hostS)) || isApart(rows.order, own)))) {
    return { timesS: shift(timesFromLineOrder(rows.order, own)), alignment: 'line-order' };
  }
  if (!stamped) {
    const warning =
      `${input.name} has no times, and no GNSS epochs between its lines, so it has no common clock with the GNSS. ` +
      'Log both devices into one file, or with a time stamp on every line.';
    return { timesS: rows.order.map((_, i) => i), alignment: 'none', warning: clocks.size > 0 ? warning : undefined };
  }
  const hostS = shift(spreadSharedTimes(rows.hostS));
  if (own) return { timesS: toGnssTimesS(hostS, own), alignment: 'arrival-times' };
  if (clocks.size === 0) return { timesS: hostS, alignment: 'compass-clock' };
  return alignSeparateFile(input, hostS, joinClocks(clocks));
}

function alignSeparateFile(input: Input, hostS: Float64Array, clock: ClockTable): CompassTimes {
  if (keepsPace(clock) && overlap(hostS, clock.hostS)) {
    return { timesS: toGnssTimesS(hostS, clock), alignment: 'arrival-times' };
  }
  // One side may know only the time of day.
  const oneIsUndated = isUnixTime(hostS[0]) !== isUnixTime(clock.timeS[0]);
  const daysS = oneIsUndated ? Math.round((clock.timeS[0] - hostS[0]) / DAY_S) * DAY_S : 0;
  const utcS = hostS.map((timeS) => timeS + daysS);
  if (overlap(utcS, clock.timeS)) {
    const warning =
      `The times in ${input.name} are taken as UTC, since the GNSS data has no stamps from the same clock. ` +
      'An error of that clock looks like lag: shift the compass’s clock to correct it (--compass-offset SECONDS).';
    return { timesS: utcS, alignment: 'utc-stamps', warning };
  }
  const readsHalfDays = hostS[0] % DAY_S < HALF_DAY_S + 3600 && (isUnixTime(hostS[0]) || hostS[0] >= 3600);
  const shifted = [HALF_DAY_S, -HALF_DAY_S].map((shiftS) => utcS.map((timeS) => timeS + shiftS));
  const timesS = readsHalfDays && shifted.find((each) => overlap(each, clock.timeS));
  if (timesS) {
    const warning = `The times in ${input.name} are 12 hours from the GNSS's, as on a twelve-hour clock without AM or PM. They were shifted, and taken as UTC.`;
    return { timesS, alignment: 'utc-stamps', warning };
  }
  const warning =
    `${input.name} covers ${describeSpan(hostS)} and the GNSS ${describeSpan(clock.timeS)}, so they have no common ` +
    'clock. If they are of one drive, shift the compass’s clock (--compass-offset SECONDS, or auto).';
  return { timesS: hostS, alignment: 'none', warning };
}

/** When a log is too short to show how often its compass speaks. */
const ASSUMED_PACE_S = 0.1;

/**
 * Times for the compass samples of a log without arrival times. The last sample before an epoch gets that epoch's
 * time, and those before it are spread evenly back to the previous epoch.
 */
function timesFromLineOrder(sampleOrder: Float64Array, clock: ClockTable): Float64Array {
  const ends = new Int32Array(clock.length);
  const limitS = longestStepS(clock.timeS);
  const spanS = (epoch: number): number => clock.timeS[epoch] - clock.timeS[epoch - 1];
  let steadyS = 0;
  let steadySamples = 0;
  for (let epoch = 0, end = 0; epoch < clock.length; epoch++) {
    while (end < sampleOrder.length && sampleOrder[end] < clock.order[epoch]) end++;
    ends[epoch] = end;
    if (!(spanS(epoch) > 0 && spanS(epoch) <= limitS)) continue;
    steadyS += spanS(epoch);
    steadySamples += end - ends[epoch - 1];
  }
  const paceS = steadySamples > 0 ? steadyS / steadySamples : ASSUMED_PACE_S;

  const timesS = new Float64Array(sampleOrder.length);
  let first = 0;
  for (let epoch = 0; epoch < clock.length; first = ends[epoch++]) {
    const evenS = spanS(epoch) > 0 ? spanS(epoch) / (ends[epoch] - first) : paceS;
    // Across a gap of both devices, a few samples must not be stretched to fill it.
    const stepS = spanS(epoch) > limitS ? Math.min(evenS, paceS) : evenS;
    for (let i = first; i < ends[epoch]; i++) timesS[i] = clock.timeS[epoch] - (ends[epoch] - 1 - i) * stepS;
  }
  for (let i = first; i < timesS.length; i++) timesS[i] = clock.timeS[clock.length - 1] + (i + 1 - first) * paceS;
  return timesS;
}
