import type { TrackedSignal } from './tracked-sky.ts';

/** Satellites whose range rates differ by less than this say too little beside a vehicle's own speed. */
const LEAST_CONTRAST_MPS = 100;
const LEAST_VOTES = 2;

/**
 * Whether measured range rates run against the modelled ones. Differences between satellites are hundreds of metres
 * a second and free of the receiver's clock, so one epoch tells. Undefined if this epoch does not.
 */
export function hasOppositeSign(
  signals: TrackedSignal[],
  rateMpsOf: (signal: TrackedSignal) => number,
): boolean | undefined {
  let votes = 0;
  let lastMeasuredMps = Number.NaN;
  let lastModelMps = Number.NaN;
  for (const signal of signals) {
    const measuredMps = rateMpsOf(signal);
    if (Number.isNaN(measuredMps)) continue;
    const contrastMps = signal.satellite.now.rateMps - lastModelMps;
    const ratio = (measuredMps - lastMeasuredMps) / contrastMps;
    if (Math.abs(contrastMps) > LEAST_CONTRAST_MPS && Math.abs(Math.abs(ratio) - 1) < 0.5) votes += Math.sign(ratio);
    lastMeasuredMps = measuredMps;
    lastModelMps = signal.satellite.now.rateMps;
  }
  return Math.abs(votes) >= LEAST_VOTES ? votes < 0 : undefined;
}
