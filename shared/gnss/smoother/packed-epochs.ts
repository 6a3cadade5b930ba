import type { PlaceEstimate } from '../solver/solution.ts';
import type { Instant, SignalEpoch, Velocity } from './signal-epoch.ts';

/** Epochs as two runs of numbers. As objects, they take longer to cross threads than to be read from a file. */
export interface PackedEpochs {
  numbers: Float64Array;
  signals: Float32Array;
}

/** An epoch's own numbers, and then those of what it gives alone. Each part begins with time, satellites and place. */
const ALONE = 10;
const NUMBERS = ALONE + 12;

export function packEpochs(epochs: SignalEpoch[]): PackedEpochs {
  const numbers = new Float64Array(NUMBERS * epochs.length).fill(Number.NaN);
  const signals = new Float32Array(epochs.reduce((sum, epoch) => sum + epoch.signals.length, 0));
  for (let i = 0, end = 0; i < epochs.length; i++) {
    const { signals: own, dopplerOffsetMps, phaseOffsetMps, alone } = epochs[i];
    signals.set(own, end);
    numbers.set(listed(epochs[i], [end, end + own.length, dopplerOffsetMps, phaseOffsetMps]), i * NUMBERS);
    end += own.length;
    if (!alone) continue;
    const [[east, both], [, north]] = alone.covarianceM2ps2;
    numbers.set(listed(alone, alone.velocityMps.concat(east, both, north)), i * NUMBERS + ALONE);
  }
  return { numbers, signals };
}

function listed({ timeS, satellites, place }: Instant, rest: number[]): number[] {
  return [timeS, satellites, place.latDeg, place.lonDeg, place.heightM, place.sigmaPositionM, ...rest];
}

export function unpackEpochs({ numbers, signals }: PackedEpochs): SignalEpoch[] {
  const epochs: SignalEpoch[] = [];
  for (let at = 0; at < numbers.length; at += NUMBERS) {
    epochs.push({
      timeS: numbers[at],
      satellites: numbers[at + 1],
      place: placeAt(numbers, at + 2),
      signals: signals.subarray(numbers[at + 6], numbers[at + 7]),
      dopplerOffsetMps: numbers[at + 8],
      phaseOffsetMps: numbers[at + 9],
      alone: Number.isNaN(numbers[at + ALONE]) ? undefined : velocityAt(numbers, at + ALONE),
    });
  }
  return epochs;
}

function placeAt(numbers: Float64Array, at: number): PlaceEstimate {
  return { latDeg: numbers[at], lonDeg: numbers[at + 1], heightM: numbers[at + 2], sigmaPositionM: numbers[at + 3] };
}

function velocityAt(numbers: Float64Array, at: number): Velocity {
  return {
    timeS: numbers[at],
    satellites: numbers[at + 1],
    place: placeAt(numbers, at + 2),
    velocityMps: [numbers[at + 6], numbers[at + 7], numbers[at + 8]],
    covarianceM2ps2: [
      [numbers[at + 9], numbers[at + 10]],
      [numbers[at + 10], numbers[at + 11]],
    ],
  };
}
