import { fstatSync, readSync, statSync } from 'node:fs';
import { SerialPort } from 'serialport';
import { UserError } from '../../shared/text/user-error.ts';
import { attempt } from '../files/attempt.ts';
import { type CallbackRead, nativeBinding } from './callback-read.ts';
import { Connection } from './connection.ts';

type OpenPort = Awaited<ReturnType<typeof SerialPort.binding.open>>;
type PolledPort = Extract<OpenPort, { poller: unknown }>;

const READ_BYTES = 1 << 16;
/** A terminal hands over 4 kB a read. This many empty what the kernel holds, and still end on a flooded port. */
const MOST_READS_AT_CLOSE = 32;

export async function openSerial(path: string, baud: number): Promise<Connection> {
  try {
    const port = await SerialPort.binding.open({ path, baudRate: baud });
    await raiseRts(port);
    return new SerialConnection(port, path, baud);
  } catch (error) {
    throw new UserError(serialAdvice(path, error), { cause: error });
  }
}

/**
 * Windows leaves RTS off, also after a change of rate, and a device that waits for its CTS then stays silent. Linux and
 * macOS raise it on opening. A virtual port may have no such line.
 */
async function raiseRts(port: OpenPort): Promise<void> {
  if (process.platform === 'win32') await port.set({ rts: true, dtr: true }).catch(() => {});
}

class SerialConnection extends Connection {
  private baud: number;
  private readonly port: OpenPort;
  private readonly path: string;
  private readonly buffer = Buffer.allocUnsafe(READ_BYTES);

  constructor(port: OpenPort, path: string, baud: number) {
    super();
    this.port = port;
    this.path = path;
    this.baud = baud;
    if ('poller' in port) this.readWhenReady(port);
    else this.readByCallback(nativeBinding()?.read ?? this.readByPromise);
  }

  write(bytes: Uint8Array): Promise<void> {
    return this.port.write(Buffer.from(bytes));
  }

  override async setBaud(baud: number): Promise<void> {
    if (baud === this.baud) return;
    // A change of rate discards what is waiting.
    if ('poller' in this.port) this.readNow(this.port);
    await this.port.update({ baudRate: baud }).catch((error: unknown) => {
      throw new UserError(serialAdvice(this.path, error), { cause: error });
    });
    this.baud = baud;
    await raiseRts(this.port);
  }

  override isPresent(): boolean {
    const { fd } = this.port as PolledPort;
    if (!('poller' in this.port) || fd === null) return this.port.isOpen;
    const [held, named] = attempt(() => [fstatSync(fd), statSync(this.path)]) ?? [];
    return held !== undefined && held.ino === named?.ino && held.rdev === named.rdev;
  }

  protected async release(): Promise<void> {
    for (let reads = 0; reads < MOST_READS_AT_CLOSE && 'poller' in this.port; reads++) {
      if (this.readNow(this.port) !== 'read') break;
    }
    // Deferred, because closing cancels the pending read at once, and that must not look like a loss.
    await Promise.resolve();
    await this.port.close().catch(() => {});
  }

  /**
   * The binding's own read on Unix makes two trips through the thread pool for each chunk, which delays its
   * arrival time, and it spins for ever on a port that has hung up.
   */
  private readWhenReady(port: PolledPort): void {
    port.poller.once('readable', (error: Error | null) => {
      if (this.closing) return;
      if (this.readNow(port) === 'ended' || error) this.lose();
      else if (!this.closing) this.readWhenReady(port);
    });
  }

  private readNow({ fd }: PolledPort): 'read' | 'nothing' | 'ended' {
    let length: number;
    try {
      length = fd === null ? 0 : readSync(fd, this.buffer, 0, READ_BYTES, null);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      return code === 'EAGAIN' || code === 'EINTR' ? 'nothing' : 'ended';
    }
    if (length === 0) return 'ended';
    this.deliver(length);
    return 'read';
  }

  private readByCallback(read: CallbackRead): void {
    const { fd } = this.port as OpenPort & { fd: number | null };
    if (this.closing || fd === null) return;
    read(fd, this.buffer, 0, READ_BYTES, (error, bytesRead) => {
      if (error) return this.lose();
      if (bytesRead > 0) this.deliver(bytesRead);
      this.readByCallback(read);
    });
  }

  /** For a version of serialport that keeps its native module elsewhere. */
  private readonly readByPromise: CallbackRead = (_fd, buffer, offset, length, done) => {
    this.port.read(buffer, offset, length).then(
      ({ bytesRead }: { bytesRead: number }) => done(null, bytesRead),
      (error: Error) => done(error, 0),
    );
  };

  private deliver(length: number): void {
    this.onBytes(Buffer.from(this.buffer.subarray(0, length)));
  }
}

/**
 * By the text of serialport's errors, which carry no code. Windows says "Access denied" for a port in use,
 * and of a refused baud rate only that SetCommState failed.
 */
function serialAdvice(path: string, error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  // The path is part of the message, and may hold any word.
  const words = message.replaceAll(path, '');
  if (/Cannot lock|busy|Access denied/i.test(words))
    return `${path} is in use by another program. Close that (u-center, gpsd, ModemManager, a serial monitor) and try again.`;
  if (/No such (file|device)|not found|Not a directory/i.test(words))
    return `${path} does not exist. Plug the device in, and see "azimuth ports" for its path.`;
  if (/Permission denied|not permitted/i.test(words))
    return `You have no permission to open ${path}. Join its group, which is dialout or uucp (sudo usermod -aG dialout $USER), and log in again.`;
  if (/Inappropriate ioctl|Is a directory/i.test(words))
    return `${path} is not a serial port. See "azimuth ports" for those that are; a log file is read with "azimuth analyze".`;
  if (/baud|SetCommState/i.test(words))
    return `${path} does not accept that baud rate. Choose a standard one, such as 9600 or 115200.`;
  return `${path} cannot be opened (${message}). Unplug the device, plug it in and try again.`;
}
