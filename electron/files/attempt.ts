/** Undefined if it throws. Only for a failure whose cause is of no use to anybody. */
export function attempt<Result>(act: () => Result): Result | undefined {
  try {
    return act();
  } catch {
    return undefined;
  }
}
