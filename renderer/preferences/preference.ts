import { effect, type Signal, signal } from '@preact/signals';
import type { z } from 'zod';
import { api, onConnected } from '../connection/connection.ts';
import { attempt } from '../connection/notices.ts';

/** Null until the main process has answered. */
const stored = signal<Record<string, unknown> | null>(null);

onConnected(async () => {
  if (!stored.peek()) stored.value = (await attempt(() => api.readPreferences())) ?? {};
});

/** A signal that takes its value of the last run, unless that is no longer valid, and stores each change. */
export function preference<Value>(key: string, schema: z.ZodType<Value>, byDefault: NoInfer<Value>): Signal<Value> {
  const value = signal(byDefault);
  let storedJson: string | null = null;
  effect(() => {
    if (!stored.value) return;
    if (storedJson === null && key in stored.value) value.value = schema.safeParse(stored.value[key]).data ?? byDefault;
    const json = JSON.stringify(value.value);
    if (storedJson !== null && json !== storedJson) void attempt(() => api.savePreference(key, JSON.parse(json)));
    storedJson = json;
  });
  return value;
}
