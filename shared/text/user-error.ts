/** A failure that the user can act on. Its message names the file or port, the cause and the remedy. */
export class UserError extends Error {
  override readonly name = 'UserError';
}

/** What the work gives, or the `UserError` that it throws. */
export function orUserError<Result>(work: () => Result): Result | UserError {
  try {
    return work();
  } catch (error) {
    if (error instanceof UserError) return error;
    throw error;
  }
}
