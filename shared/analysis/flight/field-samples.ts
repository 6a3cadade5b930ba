import type { Autopilot, Load, Parameters, Slot } from '../../compass/three-axis/autopilots/autopilot.ts';
import { LOADS, UT_PER_MILLIGAUSS } from '../../compass/three-axis/autopilots/autopilot.ts';
import type { FieldSample } from '../../compass/three-axis/joint-filter.ts';
import { compose, correctField, linear, type ThreeAxis } from '../../compass/three-axis/model.ts';
import { applyTransposed, norm, rotationFromAxes, type Vector3 } from '../../math/rotations.ts';
import { firstIndexFrom, type TimeSpan } from '../../math/series/sampling.ts';
import type { Table } from '../../math/series/table.ts';
import { median, quantile } from '../../math/statistics/samples.ts';
import type { Compass } from '../../model/compass.ts';
import type { Drive } from '../../model/drive.ts';
import { type Attitude, attitudeAt } from '../../reference/attitude/attitude.ts';
import { meanRateRadps } from '../../reference/attitude/imu.ts';
import { isMarkedIn, type MarkedSpan } from '../types/settings.ts';

/** A battery monitor that is not there logs a constant. */
const LEAST_LOAD_RANGE = { current: 0.2, throttle: 0.01 };
const RATE_REACH_S = 0.05;
const PARAMETER = 'parameter ';

type Series = Table<'timeS' | 'value'>;

interface LoggedLoad {
  kind: Load;
  series: Series;
  peak: number;
}

/** What every compass of a log is fitted under. */
export interface FlightSetting {
  drive: Drive;
  attitude: Attitude;
  /** North, east and down. */
  earthUt: Vector3;
  earthSigmaUt: number;
  /** Whether the autopilot would apply a term in the load, and whether that must be shown first. */
  compensates: 'always' | 'if-supported' | 'never';
  autopilot: Autopilot | undefined;
  load: LoggedLoad | undefined;
  spans: MarkedSpan[];
}

/** The current or else the throttle. A compensation that was flown keeps its kind, since all compasses share that. */
export function loggedLoad({ readings }: Drive, { startS, endS }: TimeSpan, flownType = 0): LoggedLoad | undefined {
  for (const kind of ['current', 'throttle'] as const) {
    const series = readings?.[kind === 'current' ? 'currentA' : 'throttle'];
    if (!series || (flownType !== 0 && flownType !== LOADS[kind])) continue;
    const values = series.value.subarray(firstIndexFrom(series.timeS, startS), firstIndexFrom(series.timeS, endS));
    const [least, peak] = [quantile(values, 0.01), quantile(values, 0.99)];
    if (peak > 0 && peak - least > LEAST_LOAD_RANGE[kind]) return { kind, series, peak };
  }
  return undefined;
}

function interpolated({ length, timeS, value }: Series, atS: number): number {
  const next = Math.min(length - 1, firstIndexFrom(timeS, atS));
  const share = Math.max(0, (timeS[next] - atS) / (timeS[next] - timeS[next - 1])) || 0;
  return share ? value[next] + share * (value[next - 1] - value[next]) : value[next];
}

/** The autopilot's parameters at a time: some firmware learns its offsets in flight. */
export function parametersAt({ parameters, readings = {} }: Drive, atS: number): Parameters {
  const changed = Object.entries(readings).flatMap(([reading, series]) => {
    const row = series && reading.startsWith(PARAMETER) ? firstIndexFrom(series.timeS, atS + 1e-6) - 1 : -1;
    return series && row >= 0 ? [[reading.slice(PARAMETER.length), series.value[row]]] : [];
  });
  return changed.length > 0 || !parameters ? { ...parameters, ...Object.fromEntries(changed) } : parameters;
}

export function deviceIdOf({ devices }: Drive, source: string): number {
  return Number(devices?.find(({ name }) => name === source)?.serialNumber);
}

export function slotAt({ drive, autopilot, load }: FlightSetting, source: string, atS: number): Slot | null {
  return autopilot?.slot(parametersAt(drive, atS), source, deviceIdOf(drive, source), load?.kind ?? null) ?? null;
}

/**
 * One sample for each node of the motion, as the vehicle used it at the end: in the body's axes, and with any
 * calibration that was flown. `asFlown` does that to a sample as logged.
 */
export function fieldSamples(
  setting: FlightSetting,
  { source, samples: logged }: Compass,
  slot: Slot | null,
): { samples: FieldSample[]; asFlown: ThreeAxis } {
  const { drive, attitude, earthUt, load } = setting;
  const rows = attitude.models.flatMap(({ node }, k) => {
    const row = firstIndexFrom(logged.timeS, node.timeS);
    const [timeS, field] = [logged.timeS[row], [logged.fieldX[row], logged.fieldY[row], logged.fieldZ[row]]];
    const isUsed = timeS < attitude.timeS[k + 1] && timeS >= attitude.moving.startS && timeS <= attitude.moving.endS;
    return isUsed && isMarkedIn(setting.spans, timeS) && norm(field) > 0 ? [{ node: k, timeS, field }] : [];
  });
  // Old ArduPilot logs counts, and its offsets are in the same counts.
  const utPerCount = slot ? UT_PER_MILLIGAUSS : norm(earthUt) / median(rows.map(({ field }) => norm(field)));
  const inUt = linear(source.fieldUnit === 'uT' ? 1 : utPerCount);
  const axes = linear(rotationFromAxes((source.name !== attitude.source && source.axes) || attitude.axes));
  const asFlownBy = (then: Slot | null): ThreeAxis =>
    compose(slot && then ? compose(slot.calibration, then.toRaw) : axes, inUt);
  const asFlown = asFlownBy(slot);
  const changes = Object.keys(drive.readings ?? {}).some((reading) => reading.startsWith(PARAMETER));
  const samples = rows.flatMap(({ node, timeS, field }): FieldSample[] => {
    const rotation = attitudeAt(attitude, timeS);
    if (!rotation) return [];
    const drawn = load ? interpolated(load.series, timeS) : 0;
    const measured = correctField(changes ? asFlownBy(slotAt(setting, source.name, timeS)) : asFlown, field, drawn);
    const rateRadps = meanRateRadps(attitude.imu, timeS, RATE_REACH_S);
    const expected = applyTransposed(rotation, earthUt);
    return [{ node, timeS, attitude: rotation, expected, measured, load: load ? drawn / load.peak : 0, rateRadps }];
  });
  return { samples, asFlown };
}
