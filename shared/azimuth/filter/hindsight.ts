import { likelihoods, type ManoeuvreRange, ManoeuvreTracker, type Reading } from './manoeuvre-tracker.ts';

/**
 * Judges readings again, knowing what came after them. Looking back alone, the start of a turn resembles an outlier
 * and its end a manoeuvre. `stepsS[i]` leads to `readings[i]`.
 */
export function reviseInHindsight(readings: Reading[], stepsS: number[], range: ManoeuvreRange): void {
  const tracker = new ManoeuvreTracker(range);
  for (let i = readings.length - 1; i >= 0; i--) {
    const reading = readings[i];
    const next: Reading | undefined = readings[i + 1];
    const joined = next && Number.isFinite(next.expectedVariance);
    if (joined) tracker.advance(stepsS[i + 1]);
    else tracker.restart();
    const backward = tracker.measure(reading.value, reading.variance);
    if (joined) next.noiseDensity = Math.sqrt(next.noiseDensity * backward.noiseDensity);
    if (!Number.isNaN(reading.value)) reading.trust = trustBetween(reading, backward);
  }
}

function trustBetween(forward: Reading, backward: Reading): number {
  if (!Number.isFinite(backward.expectedVariance)) return forward.trust;
  if (!Number.isFinite(forward.expectedVariance)) return backward.trust;
  const apart = backward.expected - forward.expected;
  const together = forward.expectedVariance + backward.expectedVariance;
  const share = forward.expectedVariance / together;
  // Where the two sides disagree, there is a sudden change between them, and neither knows what to expect.
  const expectedVariance = share * backward.expectedVariance * Math.max(1, apart ** 2 / together);
  const innovation = forward.value - forward.expected - share * apart;
  const [good, bad] = likelihoods(innovation, expectedVariance + forward.variance, forward.variance);
  return Math.max(good / (good + bad), Math.min(forward.trust, backward.trust));
}
