/** An open serial port or socket. Whoever holds it sets the two listeners, at once, before anything is read. */
export interface Connection {
  /** Null on a network. */
  baud: number | null;
  /** The listener may keep the bytes. */
  onBytes(bytes: Uint8Array): void;
  /** It has ended by itself, and is closed. */
  onLost(): void;
  write(bytes: Uint8Array): Promise<void>;
  /** Keeps the port open, since opening it again would reset an Arduino. */
  setBaud(baud: number): Promise<void>;
  /** False when its path is gone or leads to another device, which a handle does not always report. */
  isPresent(): boolean;
  /** Hands over what is still waiting. Never rejects. */
  close(): Promise<void>;
}
