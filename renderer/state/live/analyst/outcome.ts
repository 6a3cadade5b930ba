import { UserError } from '../../../../shared/text/user-error.ts';

export type Outcome<Result> = { result: Result; problem?: undefined } | { result?: undefined; problem: string };

/** Data that cannot give a result yet is an ordinary state of a running measurement. */
export function outcomeOf<Result>(work: () => Result): Outcome<Result> {
  try {
    return { result: work() };
  } catch (error) {
    if (error instanceof UserError) return { problem: error.message };
    throw error;
  }
}
