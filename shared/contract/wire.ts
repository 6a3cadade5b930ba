import { Encoder } from 'cbor-x/index-no-eval';
import { z } from 'zod';
import type { EventName, Reply } from './api.ts';

/** Where a page finds the server's socket and files, below the address that holds the token. */
export const SOCKET_PATH = 'socket';
export const FILES_PATH = 'files/';

export const callMessageSchema = z.object({ id: z.number(), name: z.string(), args: z.array(z.unknown()) });
type CallMessage = z.infer<typeof callMessageSchema>;

export type ServerMessage = { id: number; reply: Reply } | { event: EventName; payload: unknown };

/** Structured cloning keeps typed arrays, NaN and shared columns, as Electron's IPC does. */
const cbor = new Encoder({ structuredClone: true, useRecords: false });

export function encodeMessage(message: CallMessage | ServerMessage): Uint8Array<ArrayBuffer> {
  return cbor.encode(message) as Uint8Array<ArrayBuffer>;
}

export function decodeMessage(bytes: Uint8Array): unknown {
  return cbor.decode(bytes);
}
