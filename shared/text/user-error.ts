/** A failure that the user can act on. Its message names the file or port, the cause and the remedy. */
export class UserError extends Error {
  override readonly name = 'UserError';
}
