import { z } from 'zod';
import { type Calls, calls, type Reply } from '../../shared/contract/api.ts';
import { UserError } from '../../shared/text/user-error.ts';
import type { HostHooks, Service } from '../host/service.ts';

/** Every call from a window passes here, whichever transport carried it. It never rejects. */
export async function answer(service: Service<Calls>, hooks: HostHooks, name: unknown, args: unknown): Promise<Reply> {
  try {
    if (!isCallName(name)) throw new Error(`There is no call named "${String(name).slice(0, 80)}".`);
    const checked = calls[name].args.safeParse(args);
    if (!checked.success) throw new Error(`Invalid arguments for ${name}: ${z.prettifyError(checked.error)}`);
    const handler = service[name] as (...args: unknown[]) => unknown;
    return { ok: true, value: await handler(...checked.data) };
  } catch (error) {
    const userError = error instanceof UserError;
    if (!userError) hooks.log?.(error instanceof Error ? (error.stack ?? error.message) : String(error));
    return { ok: false, message: error instanceof Error ? error.message : String(error), userError };
  }
}

function isCallName(name: unknown): name is keyof Calls {
  return typeof name === 'string' && Object.hasOwn(calls, name);
}
