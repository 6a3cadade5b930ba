import { createRequire } from 'node:module';
import { attempt } from '../files/attempt.ts';

type ReadListener = (error: Error | null, bytesRead: number) => void;
export type CallbackRead = (fd: number, buffer: Buffer, offset: number, length: number, done: ReadListener) => void;

/**
 * serialport's native module. It calls back without letting promises run, so from Node 26.4 on an awaited read returns
 * only at the next timer (node-serialport#3148), and its arrival time is late. Only Windows has a `read` here.
 */
export function nativeBinding(): { read?: CallbackRead } | undefined {
  const fromSerialport = attempt(() => createRequire(createRequire(import.meta.url).resolve('serialport')));
  return attempt(() => fromSerialport?.('@serialport/bindings-cpp/dist/serialport-bindings.js').binding);
}
