import { z } from 'zod';

/** One call of the contract. Its arguments are checked on arrival, and its result is only a type. */
export interface Call<Args = z.ZodType<unknown[]>, Result = unknown> {
  args: Args;
  result?: Result;
}

type Draft<Args> = Call<Args, undefined> & { gives<Result>(): Call<Args, Result> };

/** It gives nothing, unless `gives` follows. */
export function call<Args extends z.ZodType[]>(...schemas: Args): Draft<z.ZodTuple<Args, null>> {
  const args = new z.ZodTuple({ type: 'tuple', items: schemas, rest: null }) as z.ZodTuple<Args, null>;
  return { args, gives: () => ({ args }) };
}

export type ResultOf<Called extends Call> = Required<Called>['result'];
