import { RAD_PER_DEG } from '../../../math/series/angles.ts';
import { median } from '../../../math/statistics/quantile.ts';
import { thinned } from '../../../math/statistics/thinning.ts';
import type { Cause } from '../../types/finding.ts';
import { cause, plainSize, severityOf } from '../evidence/cause.ts';
import { type Explanation, type Motion, predicted } from '../fitting/explanation.ts';

const MOST_HEADINGS_SIZED = 120;
/** The share by which a field may differ from the Earth's before its direction is in doubt. */
const TOLERATED_FIELD_ERROR = 0.35;
/** Below this speed a vehicle may be a boat, whose leeway and current look like a bias. */
export const SURELY_ON_LAND_MPS = 7.5;

/** B sin ψ + C cos ψ + D sin 2ψ + E cos 2ψ. Its size is half of its range over the headings driven. */
export function deviation({ directionDeg, oneHeading }: Motion): Explanation | null {
  if (oneHeading) return null;
  const columns = harmonics(directionDeg);
  const some = columns.map((column) => thinned(column, MOST_HEADINGS_SIZED));
  return {
    kind: 'deviation',
    columns,
    ridge: 2e-4,
    cost: 0.06,
    unit: 'deg',
    size(coefficients) {
      const curveDeg = predicted(some, coefficients);
      return (Math.max(...curveDeg) - Math.min(...curveDeg)) / 2;
    },
    describe: ({ partDeg }) => ({ severity: severityOf(partDeg), actions: [{ type: 'calibrate' }] }),
  };
}

export function harmonics(anglesDeg: Float64Array): Float64Array[] {
  return [1, 2].flatMap((order) =>
    [Math.sin, Math.cos].map((wave) => anglesDeg.map((deg) => wave(order * deg * RAD_PER_DEG))),
  );
}

/** Iron that was fitted to the field itself. It may be so strong that the heading never completes a turn. */
export function iron(sizeDeg: number, partDeg: number): Cause {
  return cause('deviation', severityOf(partDeg), {
    size: plainSize(sizeDeg, 'deg'),
    partDeg,
    actions: [{ type: 'calibrate' }],
    evidence: { witness: 'field' },
  });
}

/** Iron and the curve that is left after it are one cause. */
export function joinDeviations(causes: Cause[]): Cause[] {
  const [first, second] = causes.filter(({ kind }) => kind === 'deviation');
  if (!second) return causes;
  const partDeg = Math.hypot(first.partDeg, second.partDeg);
  return [...causes.filter(({ kind }) => kind !== 'deviation'), { ...first, partDeg, severity: severityOf(partDeg) }];
}

/**
 * A field that is not the Earth's is named with the deviation that it causes. One that is mostly the vehicle's hardly
 * moves, so on one heading it agrees with any azimuth, and is a fault by itself.
 */
export function withWrongField(causes: Cause[], fieldUt: number, earthFieldUt: number, oneHeading: boolean): Cause[] {
  if (!(Math.abs(fieldUt / earthFieldUt - 1) > TOLERATED_FIELD_ERROR)) return causes;
  const field = { fieldUt, earthFieldUt };
  if (oneHeading) return [cause('deviation', 'fault', { alternatives: ['one-heading'], evidence: field }), ...causes];
  return causes.map((each) =>
    each.kind === 'deviation' ? { ...each, evidence: { ...each.evidence, ...field } } : each,
  );
}

/** On one heading, a bias that no way of facing explains may as well be deviation. */
export function askewOrDeviating(biasDeg: number, speedsMps: Float64Array): Cause | null {
  if (!(median(speedsMps) > SURELY_ON_LAND_MPS)) return null;
  return cause('deviation', 'fault', { size: plainSize(Math.abs(biasDeg), 'deg'), alternatives: ['one-heading'] });
}
