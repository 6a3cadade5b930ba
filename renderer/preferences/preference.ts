import { batch, effect, type Signal, signal } from '@preact/signals';
import type { z } from 'zod';
import { api, onConnected, onEvent } from '../connection/connection.ts';
import { attempt } from '../connection/notices.ts';

const THIS_WINDOW = crypto.randomUUID();

/** Until the main process has answered, every preference shows its default. */
export const preferencesAreKnown = signal(false);

let stored: Record<string, unknown> = {};
const adopters = new Map<string, (value: unknown) => void>();

onConnected(async () => {
  const read = await attempt(() => api.readPreferences());
  batch(() => {
    stored = read ?? stored;
    if (read) for (const [key, adopt] of adopters) adopt(stored[key]);
    preferencesAreKnown.value = true;
  });
});

onEvent('preference', ({ key, value, by }) => {
  stored[key] = value;
  if (by !== THIS_WINDOW) adopters.get(key)?.(value);
});

/** A signal that the main process owns: it is stored, and is the same in every window. An invalid value gives the default. */
export function preference<Value>(key: string, schema: z.ZodType<Value>, byDefault: NoInfer<Value>): Signal<Value> {
  const value = signal(byDefault);
  let agreedJson = JSON.stringify(byDefault);
  let unsaved = 0;
  function adopt(given: unknown): void {
    const adopted = schema.safeParse(given ?? byDefault).data ?? byDefault;
    // What arrives before this window's own change is stored has been replaced by it.
    if (unsaved > 0 || JSON.stringify(adopted) === agreedJson) return;
    agreedJson = JSON.stringify(adopted);
    value.value = adopted;
  }
  adopters.set(key, adopt);
  adopt(stored[key]);
  effect(() => {
    const json = JSON.stringify(value.value);
    if (json === agreedJson) return;
    agreedJson = json;
    unsaved++;
    void attempt(() => api.savePreference(key, JSON.parse(json), THIS_WINDOW)).then(() => unsaved--);
  });
  return value;
}
