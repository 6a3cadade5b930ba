import type { EventListener, Reply } from '../../shared/contract/api.ts';
import { decodeMessage, encodeMessage, type ServerMessage, SOCKET_PATH } from '../../shared/contract/wire.ts';

const FIRST_RETRY_MS = 200;
const LONGEST_RETRY_MS = 3000;

const UNREACHABLE: Reply = {
  ok: false,
  userError: true,
  message: 'The workstation cannot be reached. Check that `azimuth serve` and any SSH tunnel are still running.',
};

export type Call = (name: string, args: unknown[]) => Promise<Reply>;

/** Calls and events over a WebSocket that reopens by itself. A call made while it opens waits for that attempt. */
export function openSocketTransport(onEvent: EventListener, onState: (connected: boolean) => void): Call {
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
      onState(true);
    };
    socket.onmessage = ({ data }) => {
      const message = decodeMessage(new Uint8Array(data)) as ServerMessage;
      if ('event' in message) return onEvent(message.event, message.payload);
      waiting.get(message.id)?.(message.reply);
      waiting.delete(message.id);
    };
    socket.onclose = () => {
      // Nothing is sent again: the server may have acted on it already.
      for (const answer of waiting.values()) answer(UNREACHABLE);
      waiting.clear();
      unsent = [];
      onState(false);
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
