import type { Connection } from './connection.ts';
import { openSerial } from './serial-connection.ts';
import { isTcp, openTcp } from './tcp-connection.ts';

/** Throws a `UserError` with advice. */
export function openConnection(port: string, baud: number): Promise<Connection> {
  return isTcp(port) ? openTcp(port) : openSerial(port, baud);
}
