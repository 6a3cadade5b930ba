import { effect, signal, untracked } from '@preact/signals';
import type { Api, EventName, Events, Reply } from '../../shared/contract/api.ts';
import type { AzimuthBridge } from '../../shared/contract/bridge.ts';
import { ColumnReceiver } from '../../shared/contract/column-channel.ts';
import { decodeMessage, encodeMessage, type ServerMessage, SOCKET_PATH } from '../../shared/contract/wire.ts';
import { UserError } from '../../shared/text/user-error.ts';

const FIRST_RETRY_MS = 200;
const LONGEST_RETRY_MS = 3000;

const UNREACHABLE: Reply = {
  ok: false,
  userError: true,
  message: 'The workstation cannot be reached. Check that `azimuth serve` and any SSH tunnel are still running.',
};

type Call = (name: string, args: unknown[]) => Promise<Reply>;

/** Calls and events over a WebSocket that reopens by itself. A call made while it opens waits for that attempt. */
function openSocketTransport(): Call {
  const waiting = new Map<number, (reply: Reply) => void>();
  let unsent: Uint8Array<ArrayBuffer>[] = [];
  let socket: WebSocket;
  let nextId = 0;
  let retryMs = FIRST_RETRY_MS;

  function connect(): void {
    socket = new WebSocket(new URL(SOCKET_PATH, location.href).href.replace(/^http/, 'ws'));
    socket.binaryType = 'arraybuffer';
    socket.onopen = () => {
      retryMs = FIRST_RETRY_MS;
      for (const bytes of unsent.splice(0)) socket.send(bytes);
      connectionState.value = 'connected';
    };
    socket.onmessage = ({ data }) => {
      const message = decodeMessage(new Uint8Array(data)) as ServerMessage;
      if ('event' in message) return dispatch(message.event, message.payload);
      waiting.get(message.id)?.(message.reply);
      waiting.delete(message.id);
    };
    socket.onclose = () => {
      // Nothing is sent again: the server may have acted on it already.
      for (const answer of waiting.values()) answer(UNREACHABLE);
      waiting.clear();
      unsent = [];
      connectionState.value = 'lost';
      setTimeout(connect, retryMs);
      retryMs = Math.min(2 * retryMs, LONGEST_RETRY_MS);
    };
  }

  connect();
  return (name, args) =>
    new Promise((answer) => {
      const id = nextId++;
      const bytes = encodeMessage({ id, name, args });
      waiting.set(id, answer);
      if (socket.readyState === WebSocket.OPEN) socket.send(bytes);
      else unsent.push(bytes);
    });
}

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
  if (!bridge) return openSocketTransport();
  // Once every module has subscribed, so that files the app was started with are not missed.
  setTimeout(() => bridge.onEvent(dispatch));
  connectionState.value = 'connected';
  return async (name, args) => {
    const reply = await bridge.call(name, args);
    if (!('columnIds' in reply)) return reply;
    const columns = await Promise.all(reply.columnIds.map((id) => bridge.column(id)));
    return new ColumnReceiver().unpack({ value: reply.value, added: new Map(columns.entries()) }) as Reply;
  };
}
