/** A mean that forgets: that of all values at first, and later of about the latest `memory` of weight. */
export class RunningMean {
  value: number;
  private weight: number;
  private readonly memory: number;

  /** The first guess counts for `weight`. */
  constructor(memory: number, guess = 0, weight = 0) {
    this.memory = memory;
    this.value = guess;
    this.weight = weight;
  }

  /** Returns the new mean. */
  add(value: number, weight = 1): number {
    this.weight = Math.min(this.weight + weight, Math.max(this.memory, weight));
    if (this.weight > 0) this.value += ((value - this.value) * weight) / this.weight;
    return this.value;
  }

  /** For squares: one wild value counts as no more than four sigmas. */
  addSquare(square: number, weight = 1): void {
    this.add(this.value > 0 ? Math.min(square, 16 * this.value) : square, weight);
  }
}
