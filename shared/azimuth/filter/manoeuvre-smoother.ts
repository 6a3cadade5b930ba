import { likelihoods, type ManoeuvreRange, ManoeuvreTracker, type Reading } from './manoeuvre-tracker.ts';
import { AXIS_RANGE, type Motion, SPEED_RANGE } from './motion-estimator.ts';

const OUTLIER_BELOW_TRUST = 0.1;
/** Steering changes more abruptly than a Gaussian allows, and a true reading costs more to lose than a false to keep. */
const SUDDEN_CHANGE_ALLOWANCE = 2;
/** A velocity that is wrong along the track is this many times likelier than usual to be wrong across it too. */
const SHARED_FAULT_ODDS = 50;

/**
 * Judges motions again, knowing what came after them. Looking back alone, the start of a turn resembles an outlier
 * and its end a manoeuvre. `stepsS[i]` leads to `motions[i]`.
 */
export function smoothManoeuvres(motions: Motion[], stepsS: number[]): void {
  const speed = new ForwardBackward(motions, 'speed', stepsS, SPEED_RANGE);
  const axis = new ForwardBackward(motions, 'axis', stepsS, AXIS_RANGE);
  for (let i = motions.length - 1; i >= 0; i--) {
    const speedTrust = speed.stepBackTo(i);
    const axisTrust = axis.stepBackTo(i);
    speed.settle(i, trustGiven(speedTrust, axisTrust));
    axis.settle(i, trustGiven(axisTrust, speedTrust));
  }
  speed.findManoeuvres();
  axis.findManoeuvres();
}

function trustGiven(own: number, other: number): number {
  return own / (own + (1 - own) * (other + (1 - other) * SHARED_FAULT_ODDS));
}

/** Runs a tracker backwards over the readings of one quantity, then forwards again without the outliers. */
class ForwardBackward {
  private readonly readings: Reading[];
  private readonly stepsS: number[];
  private readonly tracker: ManoeuvreTracker;
  /** The manoeuvre in each step, as the readings after it have it. */
  private readonly fromLater: Float64Array;

  constructor(motions: Motion[], quantity: 'speed' | 'axis', stepsS: number[], range: ManoeuvreRange) {
    this.readings = motions.map((motion) => motion[quantity]);
    this.stepsS = stepsS;
    this.tracker = new ManoeuvreTracker(range);
    this.fromLater = new Float64Array(motions.length + 1);
  }

  /** The trust that the readings on both sides give this one. Where nothing was measured, nothing is in doubt. */
  stepBackTo(index: number): number {
    this.cross(index + 1);
    return Number.isNaN(this.readings[index].value) ? 1 : trustBetween(this.readings[index], this.tracker);
  }

  settle(index: number, trust: number): void {
    const reading = this.readings[index];
    if (!Number.isNaN(reading.value)) reading.trust = trust;
    this.fromLater[index + 1] = this.manoeuvreAt(reading);
  }

  findManoeuvres(): void {
    this.readings.forEach((reading, i) => {
      this.cross(i);
      reading.manoeuvre = Math.sqrt(this.manoeuvreAt(reading) * this.fromLater[i]);
    });
  }

  private cross(step: number): void {
    const unbroken = step < this.readings.length && Number.isFinite(this.readings[step].expectedVariance);
    if (unbroken) this.tracker.advance(this.stepsS[step]);
    else this.tracker.restart();
  }

  private manoeuvreAt({ value, variance, trust }: Reading): number {
    return this.tracker.measure(trust < OUTLIER_BELOW_TRUST ? Number.NaN : value, variance).manoeuvre;
  }
}

function trustBetween(forward: Reading, backward: ManoeuvreTracker): number {
  if (!Number.isFinite(backward.expectedVariance) || !Number.isFinite(forward.expectedVariance)) return forward.trust;
  const apart = backward.expected - forward.expected;
  const together = forward.expectedVariance + backward.expectedVariance;
  const share = forward.expectedVariance / together;
  // Where the two sides disagree, there is a sudden change between them, and neither knows what to expect.
  const expectedVariance =
    SUDDEN_CHANGE_ALLOWANCE * share * backward.expectedVariance + Math.max(0, apart ** 2 - together) / 4;
  const innovation = forward.value - forward.expected - share * apart;
  const [good, bad] = likelihoods(innovation, expectedVariance + forward.variance, forward.variance);
  return good / (good + bad);
}
