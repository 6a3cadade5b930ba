import { effect, signal, untracked } from '@preact/signals';
import type { Api, EventName, Events } from '../../shared/contract/api.ts';
import type { AzimuthBridge } from '../../shared/contract/bridge.ts';
import { UserError } from '../../shared/text/user-error.ts';
import { type Call, openSocketTransport } from './socket-transport.ts';

declare global {
  interface Window {
    /** Present in the desktop app, absent in a browser. */
    azimuthBridge?: AzimuthBridge<File>;
  }
}

export const connectionState = signal<'connecting' | 'connected' | 'lost'>('connecting');

const listeners = new Map<EventName, Set<(payload: never) => void>>();
const call = openTransport();

/** The calls of the contract. One that fails rejects, with a `UserError` where the user can act on it. */
export const api = new Proxy({} as Api, {
  get:
    (_, name: string) =>
    async (...args: unknown[]) => {
      const reply = await call(name, args);
      if (reply.ok) return reply.value;
      throw reply.userError ? new UserError(reply.message) : new Error(reply.message);
    },
});

/** Returns the function that unsubscribes. */
export function onEvent<Name extends EventName>(name: Name, listener: (payload: Events[Name]) => void): () => void {
  const named = listeners.get(name) ?? new Set();
  listeners.set(name, named.add(listener));
  return () => void named.delete(listener);
}

/** Runs now if connected, and after every reconnection, when events may have been missed. */
export function onConnected(listener: () => unknown): () => void {
  return effect(() => {
    if (connectionState.value === 'connected') untracked(listener);
  });
}

function dispatch(name: EventName, payload: unknown): void {
  for (const listener of listeners.get(name) ?? []) listener(payload as never);
}

function openTransport(): Call {
  const bridge = window.azimuthBridge;
  if (!bridge) {
    return openSocketTransport(dispatch, (connected) => {
      connectionState.value = connected ? 'connected' : 'lost';
    });
  }
  // Once every module has subscribed, so that files the app was started with are not missed.
  setTimeout(() => bridge.onEvent(dispatch));
  connectionState.value = 'connected';
  return bridge.call;
}
