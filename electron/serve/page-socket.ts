import type { WebSocket } from 'ws';
import { z } from 'zod';
import type { Reply } from '../../shared/contract/api.ts';
import { decodeMessage, encodeMessage } from '../../shared/contract/wire.ts';
import type { Workstation } from '../service/workstation.ts';

/** Minutes of live data. A page this far behind is cut off; it reconnects and asks for the present state. */
const MOST_UNSENT_EVENT_BYTES = 8e6;
/** What a queued write costs beside its bytes, so that tiny events are bounded too. */
const QUEUE_ENTRY_BYTES = 500;
const UNSUPPORTED_DATA = 1003;

const callMessage = z.object({ id: z.number(), name: z.string(), args: z.array(z.unknown()) });

/** Carries one page's calls and events until its socket closes. */
export function attendPage(socket: WebSocket, workstation: Workstation): void {
  let unsentBytes = 0;
  const unsubscribe = workstation.subscribe((event, payload) => {
    if (unsentBytes > MOST_UNSENT_EVENT_BYTES) return socket.terminate();
    const bytes = encodeMessage({ event, payload });
    const cost = bytes.length + QUEUE_ENTRY_BYTES;
    unsentBytes += cost;
    socket.send(bytes, () => {
      unsentBytes -= cost;
    });
  });
  socket.on('close', unsubscribe);
  socket.on('error', () => socket.terminate());
  socket.on('message', async (bytes: Buffer) => {
    const call = readCall(bytes);
    if (call) sendReply(socket, call.id, await workstation.call(call.name, call.args));
    else socket.close(UNSUPPORTED_DATA, 'not a call');
  });
}

function readCall(bytes: Buffer): z.output<typeof callMessage> | undefined {
  try {
    return callMessage.parse(decodeMessage(bytes));
  } catch {
    return undefined;
  }
}

function sendReply(socket: WebSocket, id: number, reply: Reply): void {
  try {
    socket.send(encodeMessage({ id, reply }));
  } catch (error) {
    const message = `The answer could not be sent: ${(error as Error).message}`;
    socket.send(encodeMessage({ id, reply: { ok: false, message, userError: false } }));
  }
}
