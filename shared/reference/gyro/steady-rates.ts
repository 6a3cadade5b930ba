const MEMORY_SECONDS = 300;

/** A rough bias of each axis, in any unit: the mean rate, with each second weighed by how steady it was. */
export class SteadyRates {
  readonly rates = [0, 0, 0];
  private previous: number[] | undefined;
  private previousJump = Number.POSITIVE_INFINITY;
  private weight = 0;

  /** Takes the mean rates of about a second. */
  push(rates: number[]): void {
    const jump = rates.reduce((sum, rate, axis) => sum + (rate - (this.previous?.[axis] ?? 0)) ** 2, 0);
    const weight = 1 / (jump + this.previousJump + Number.EPSILON);
    this.weight = this.weight * (1 - 1 / MEMORY_SECONDS) + weight;
    for (let axis = 0; weight > 0 && axis < 3; axis++)
      this.rates[axis] += ((rates[axis] - this.rates[axis]) * weight) / this.weight;
    this.previous = rates;
    this.previousJump = jump;
  }
}
