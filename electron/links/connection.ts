/** An open serial port or socket. Whoever holds it sets the listeners, at once, before anything is read. */
export abstract class Connection {
  /** The listener may keep the bytes. `waitedS` is how long ago they arrived. */
  onBytes: (bytes: Uint8Array, waitedS?: number) => void = () => {};
  /** It has ended by itself, and is closed. */
  onLost?: () => void;
  /** What arrives in the next seconds is not kept. */
  onDropped?: (forS: number) => void;
  /** A listening socket has heard a further sender. */
  onSender?: (address: string, connection: Connection) => void;
  /** Of a caster's mount. */
  wantsPosition = false;
  /** Undefined while it is open. */
  closing: Promise<void> | undefined;

  abstract write(bytes: Uint8Array): Promise<void>;
  /** Hands over what is still waiting. Never rejects. */
  protected abstract release(): Promise<void>;
  /** What is wrong with the peer, and what to try. */
  advice?(): string | null;
  /** Keeps the port open, since opening it again would reset an Arduino. */
  async setBaud(_baud: number): Promise<void> {}

  /** False when its path is gone or leads to another device, which a handle does not always report. */
  isPresent(): boolean {
    return !this.closing;
  }

  close(): Promise<void> {
    this.closing ??= this.release();
    return this.closing;
  }

  lose(): void {
    if (this.closing) return;
    void this.close();
    this.onLost?.();
  }
}
