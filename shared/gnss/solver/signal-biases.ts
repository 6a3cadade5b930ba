import { median } from '../../math/statistics/quantile.ts';
import type { Equations } from './equations.ts';
import { LEAST_TRUST } from './robust-fit.ts';
import { LEAST_SATELLITES } from './solution.ts';
import type { TrackedSignal } from './tracked-sky.ts';

/** The biases are running means over about this many epochs. */
const MEMORY_EPOCHS = 20;
/** No reflection is this long, so a kind of signal that is off by more as a whole has a bias of that size. */
const SURELY_BIAS_M = 500;

class Kind {
  biasM = 0;
  epochs = 0;
  /** Sums over the present epoch. */
  weight = 0;
  weightedResidualM = 0;
  trusted = 0;
}

/**
 * How far each system's and band's pseudoranges stand from the receiver's clock: metres in a survey receiver,
 * kilometres in some phones. They change slowly, so learning them over time costs no satellite at any one epoch.
 */
export class SignalBiases {
  private readonly kinds = new Map<string, Kind>();
  private readonly bySignal: (Kind | undefined)[] = [];

  of(signal: TrackedSignal): number {
    return this.kindOf(signal).biasM;
  }

  learn({ rows, measurements }: Equations): void {
    let trusted = 0;
    for (let i = 0; i < measurements; i++) {
      const { signal, trust, variance, residual } = rows[i];
      if (!signal) continue;
      const kind = this.kindOf(signal);
      kind.weight += trust / variance;
      kind.weightedResidualM += (trust / variance) * residual;
      if (trust < LEAST_TRUST) continue;
      kind.trusted++;
      trusted++;
    }
    for (const kind of this.kinds.values()) {
      if (kind.weight === 0) continue;
      const meanM = kind.weightedResidualM / kind.weight;
      if (Math.abs(meanM) <= SURELY_BIAS_M) kind.biasM += meanM / Math.min(1 + kind.epochs++ / 2, MEMORY_EPOCHS);
      else if (kind.trusted === 0 && trusted >= LEAST_SATELLITES) {
        const own = rows.slice(0, measurements).filter(({ signal }) => signal && this.kindOf(signal) === kind);
        kind.biasM += median(own.map((row) => row.residual));
        kind.epochs = 0;
      }
      kind.weight = kind.weightedResidualM = kind.trusted = 0;
    }
  }

  private kindOf(signal: TrackedSignal): Kind {
    let kind = this.bySignal[signal.index];
    if (!kind) {
      const name = signal.satellite.id[0] + signal.name[0];
      kind = this.kinds.get(name) ?? new Kind();
      this.kinds.set(name, kind);
      this.bySignal[signal.index] = kind;
    }
    return kind;
  }
}
