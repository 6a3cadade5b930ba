import { quantile, robustSigma } from '../../../math/statistics/quantile.ts';
import type { Signals } from '../evidence/signals.ts';
import { epochStepsDeg } from '../evidence/turns.ts';
import { predicted } from './explanation.ts';
import { sumRows } from './normal-sums.ts';

const AVERAGED_EPOCHS = [0, 1, 2, 3, 4, 5];
const FEWEST_PAIRS = 60;
const ROUNDS = 4;
const FINEST_DEG = 0.005;
/** The course must tell this much more of a heading's next step than its own last steps do. */
const LEAST_GAIN = 3;
/** Smoothing only adds. A filter that subtracts can cancel a sound compass's vibration. */
const LEAST_WEIGHT = -0.05;

/** What a running mean or a damping of the course leaves of the heading's steps. Infinite if neither accounts for them. */
export function leftBySmoothingDeg(signals: Signals): number {
  const { azimuth, heading, latencyS, epochS } = signals;
  const all = [
    ...[0, 1, 2].map((epochs) => epochStepsDeg(heading, signals, latencyS + epochs * epochS)),
    ...AVERAGED_EPOCHS.map((epochs) => epochStepsDeg(azimuth, signals, epochs * epochS)),
  ];
  const known = all[0].map((_, i) => Number(all.every((column) => !Number.isNaN(column[i]))));
  const [targetDeg, lastDeg, earlierDeg, ...coursesDeg] = all.map((column) => column.filter((_, i) => known[i]));
  if (targetDeg.length < FEWEST_PAIRS) return Number.POSITIVE_INFINITY;
  const aloneDeg = fitGains([lastDeg, earlierDeg], targetDeg).leftDeg;
  const smoothings = [coursesDeg, [lastDeg, ...coursesDeg.slice(0, 2)]]
    .map((columns) => fitGains(columns, targetDeg))
    .filter(
      ({ gains, leftDeg }) =>
        Math.min(...gains) > LEAST_WEIGHT && aloneDeg > LEAST_GAIN * Math.max(leftDeg, FINEST_DEG),
    );
  return Math.min(...smoothings.map(({ leftDeg }) => leftDeg));
}

function fitGains(columns: Float64Array[], targetDeg: Float64Array): { gains: number[]; leftDeg: number } {
  const noRidge = columns.map(() => 0);
  let [gains, residualsDeg] = [noRidge, targetDeg];
  for (let round = 0; round < ROUNDS; round++) {
    const usualDeg = Math.max(robustSigma(residualsDeg), FINEST_DEG);
    const weights = residualsDeg.map((deg) => 1 / (usualDeg ** 2 + deg ** 2));
    gains = sumRows([...columns, targetDeg], weights).solve([...columns.keys()], columns.length, noRidge);
    residualsDeg = predicted(columns, gains).map((deg, i) => targetDeg[i] - deg);
  }
  // Not the median: most steps of a rounded heading are zero, and so is what any filter leaves of them.
  return { gains, leftDeg: quantile(residualsDeg.map(Math.abs), 0.8) };
}
