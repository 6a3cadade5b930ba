/** Spares repeating a pass over a day's columns when a setting that it does not depend on changes. */
export class LatestResult<Result> {
  private readonly kept = new WeakMap<object, { inputs: unknown[]; result: Result }>();

  /** The last result for `owner` if the inputs are identical, or else a new one. It lives as long as its owner. */
  of(owner: object, inputs: unknown[], work: () => Result): Result {
    const kept = this.kept.get(owner);
    if (kept?.inputs.every((input, i) => Object.is(input, inputs[i]))) return kept.result;
    const result = work();
    this.kept.set(owner, { inputs, result });
    return result;
  }
}
