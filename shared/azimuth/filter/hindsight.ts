import { likelihoods, type ManoeuvreRange, ManoeuvreTracker, type Reading } from './manoeuvre-tracker.ts';

const OUTLIER_BELOW_TRUST = 0.1;

/**
 * Judges readings again, knowing what came after them. Looking back alone, the start of a turn resembles an outlier
 * and its end a manoeuvre. `stepsS[i]` leads to `readings[i]`.
 */
export function reviseInHindsight(readings: Reading[], stepsS: number[], range: ManoeuvreRange): void {
  const tracker = new ManoeuvreTracker(range);
  const followsOn = (i: number): boolean => i < readings.length && Number.isFinite(readings[i].expectedVariance);
  const moveTo = (step: number): void => (followsOn(step) ? tracker.advance(stepsS[step]) : tracker.restart());
  const manoeuvreAt = ({ value, variance, trust }: Reading): number =>
    tracker.measure(trust < OUTLIER_BELOW_TRUST ? Number.NaN : value, variance).manoeuvre;

  const lookingAhead = new Float64Array(readings.length + 1);
  for (let i = readings.length - 1; i >= 0; i--) {
    moveTo(i + 1);
    if (!Number.isNaN(readings[i].value)) readings[i].trust = trustBetween(readings[i], tracker);
    lookingAhead[i + 1] = manoeuvreAt(readings[i]);
  }
  readings.forEach((reading, i) => {
    moveTo(i);
    reading.manoeuvre = Math.sqrt(manoeuvreAt(reading) * lookingAhead[i]);
  });
}

function trustBetween(forward: Reading, backward: ManoeuvreTracker): number {
  if (!Number.isFinite(backward.expectedVariance) || !Number.isFinite(forward.expectedVariance)) return forward.trust;
  const apart = backward.expected - forward.expected;
  const together = forward.expectedVariance + backward.expectedVariance;
  const share = forward.expectedVariance / together;
  // Where the two sides disagree, there is a sudden change between them, and neither knows what to expect.
  const expectedVariance = share * backward.expectedVariance + Math.max(0, apart ** 2 - together) / 4;
  const innovation = forward.value - forward.expected - share * apart;
  const [good, bad] = likelihoods(innovation, expectedVariance + forward.variance, forward.variance);
  return good / (good + bad);
}
