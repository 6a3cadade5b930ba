/** An open serial port or socket. Whoever holds it sets the two listeners, at once, before anything is read. */
export interface Connection {
  /** Null on a network. */
  baud: number | null;
  /** The listener may keep the bytes. `waitedS` is how long ago they arrived. */
  onBytes(bytes: Uint8Array, waitedS?: number): void;
  /** It has ended by itself, and is closed. */
  onLost(): void;
  /** What arrives in the next seconds is not kept. */
  onDropped?(forS: number): void;
  /** A listening socket has heard a further sender. */
  onSender?(address: string, connection: Connection): void;
  /** What is wrong with the peer, and what to try. */
  readonly advice?: string | null;
  /** Of a caster's mount. */
  readonly wantsPosition?: boolean;
  write(bytes: Uint8Array): Promise<void>;
  /** Keeps the port open, since opening it again would reset an Arduino. */
  setBaud(baud: number): Promise<void>;
  /** False when its path is gone or leads to another device, which a handle does not always report. */
  isPresent(): boolean;
  /** Hands over what is still waiting. Never rejects. */
  close(): Promise<void>;
}
