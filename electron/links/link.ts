import { BAUD_RATES, type LinkRole, type LinkSettings, type LinkStatus } from '../../shared/contract/link.ts';
import { type LinkScheme, schemeOf } from '../../shared/contract/link-schemes.ts';
import type { StreamOptions } from '../../shared/decode/protocols/stream/stream-decoder.ts';
import { UserError } from '../../shared/text/user-error.ts';
import { portDecoderOptions } from '../storage/decoder-options.ts';
import type { PortStream } from '../storage/recording-format.ts';
import { BaudSearch } from './baud-search.ts';
import type { Connection } from './connection.ts';
import { groundStation } from './ground-station.ts';
import { linkAdvice } from './link-advice.ts';
import type { SerialDevice } from './port-list.ts';
import { type Arrival, Channel, type ChannelOwner } from './source.ts';

/** Some adapters hang without a word. One reopening for each silence cures that, and cannot become a loop. */
const REOPEN_AFTER_S = 15;
/** What may wait to be written to a port that is slow or has stalled. */
const MOST_UNWRITTEN_BYTES = 65_536;
/** Datagrams cannot be held back. A sender that is this far beyond half of the time is stored, and not decoded live. */
const MOST_BUSY_MS = 500;

/** Answers what a link carries. */
export interface Attendant {
  hear(bytes: Uint8Array, hostS: number): void;
  tick(nowS: number): void;
  status?(nowS: number): Pick<LinkStatus, 'corrections' | 'advice'>;
}

/** One device that the user connected, through all its unpluggings. */
export class Link extends Channel {
  readonly device: SerialDevice | undefined;
  /** Undefined for a serial port. */
  readonly scheme: LinkScheme | undefined;
  attendant: Attendant | undefined;
  connection: Connection | undefined;
  /** Why it could not be opened again. */
  failure: string | null = null;
  /** Also told of every chunk, for as long as a reply is awaited. */
  onReply: ((bytes: Uint8Array) => void) | undefined;
  /** The u-blox set-up that is being kept up, with what was wrong when it was last sent. */
  raw: { rateHz: number; advice: string | null } | null = null;
  settings: LinkSettings;
  path: string;
  baud: number;
  private search: BaudSearch | undefined;
  private afterBreak = true;
  private openings = 0;
  private writing = Promise.resolve();
  private unwrittenBytes = 0;
  private busyUntilMs = 0;

  /** `likelyBaud` is tried first when the rate is to be detected. */
  constructor(settings: LinkSettings, owner: ChannelOwner, device?: SerialDevice, likelyBaud?: number) {
    super(settings.port, decodingOf(settings), owner);
    this.path = settings.port;
    this.scheme = schemeOf(settings.port);
    this.settings = settings;
    this.device = device;
    this.baud = firstBaud(settings, likelyBaud);
  }

  get isOpen(): boolean {
    return this.connection !== undefined;
  }

  get isWritable(): boolean {
    return this.scheme?.writable ?? !this.scheme;
  }

  /** Open, and not being tried at one baud rate after another. */
  get isReady(): boolean {
    return this.isOpen && (!this.search || this.search.found || this.monitor.tail.totalBytes === 0);
  }

  /** The rate that was detected to work, if one was. */
  get foundBaud(): number | undefined {
    return this.search?.found ? this.baud : undefined;
  }

  /** `held` arrived while it was not yet known whose connection this is. */
  attach(connection: Connection, path: string, held: Arrival[] = []): void {
    const openedS = held[0]?.hostS ?? this.nowS();
    this.connection = connection;
    this.path = path;
    this.afterBreak = true;
    this.failure = null;
    this.monitor.openedS = openedS;
    if (this.openings++ > 0) this.listener.event({ kind: 'reconnect', port: this.port, timeS: openedS, text: path });
    if (!this.search?.found) this.restartSearch();
    connection.onBytes = (bytes, waitedS = 0): void =>
      this.receive({ bytes, hostS: this.nowS() - waitedS, wallS: Date.now() / 1000 - waitedS });
    connection.onDropped = (forS): void => {
      const timeS = this.nowS();
      this.afterBreak = true;
      this.listener.event({ kind: 'lost', port: this.port, timeS, endS: timeS + forS, text: 'flood' });
    };
    connection.onLost = (): void => void this.drop('unplugged');
    for (const arrival of held) this.receive(arrival);
    connection.setBaud(this.baud).catch(() => this.drop('unplugged'));
  }

  /** Closes the connection. The link stays, to be reopened, unless its owner lets go of it. */
  async drop(cause?: string): Promise<void> {
    const closing = this.connection?.close();
    this.connection = undefined;
    if (cause) this.openGap(cause);
    await closing;
  }

  /** Ten times a second. */
  tick(): void {
    const { connection, monitor } = this;
    if (!connection) return;
    const nowS = this.nowS();
    if (monitor.isStale(nowS)) this.openGap('silent');
    if (!connection.isPresent()) void this.drop('unplugged');
    else if (!this.scheme?.listens && !this.afterBreak && monitor.isStale(nowS - REOPEN_AFTER_S))
      void this.drop('silent');
    else {
      const baud = this.search?.next(nowS);
      // An adapter may lack a rate, and then the search moves on.
      if (baud) this.setBaud(baud).catch(() => {});
      const { poll } = this.settings;
      if (poll !== 'none' && this.isWritable && this.unwrittenBytes === 0) this.write(COMPASS_POLLS[poll].request);
      this.attend()?.tick(nowS);
    }
  }

  async change(settings: LinkSettings): Promise<void> {
    const before = this.settings;
    const baudChanged = settings.baud !== before.baud || settings.poll !== before.poll;
    if (baudChanged) await this.setBaud(firstBaud(settings, settings.poll === before.poll ? this.baud : undefined));
    this.settings = settings;
    if (baudChanged) this.restartSearch();
    if (settings.protocol !== before.protocol || settings.headingField !== before.headingField) {
      this.monitor.decodeWith(decodingOf(settings));
      if (!this.scheme?.corrections) this.attendant = undefined;
    }
  }

  /** Keeps no note, and waits for nothing: the read side reports a loss. False if the port is too far behind. */
  write(bytes: Uint8Array): boolean {
    if (this.unwrittenBytes > MOST_UNWRITTEN_BYTES) return false;
    this.inTurn(bytes).catch(() => {});
    return true;
  }

  /** The recording keeps a note of it. */
  async send(bytes: Uint8Array): Promise<void> {
    if (!this.isWritable && !this.connection?.wantsPosition)
      throw new UserError(`${this.port} passes nothing on to a device. Connect the device's own port to write to it.`);
    const gone = new UserError(
      `${this.port} has gone. ${this.scheme ? 'Wait for it to return' : 'Plug it in'} and try again.`,
    );
    if (!this.connection || this.unwrittenBytes > MOST_UNWRITTEN_BYTES) throw gone;
    const timeS = this.nowS();
    this.listener.event({ kind: 'sent', port: this.port, timeS, text: Buffer.from(bytes).toString('hex') });
    this.monitor.noteSent(new Uint8Array(bytes), timeS);
    await this.inTurn(bytes).catch(() => Promise.reject(gone));
  }

  role(): LinkRole | null {
    if (this.scheme?.corrections) return null;
    return this.settings.role === 'auto' ? this.monitor.probe.role : this.settings.role;
  }

  definition(): PortStream {
    const { manufacturer, serialNumber } = this.device ?? {};
    const device = [manufacturer, serialNumber].filter(Boolean).join(' ') || undefined;
    const label = this.settings.name || undefined;
    const options = { ...portOptions(this.settings, this.scheme ? null : this.baud), device, label };
    return { kind: 'port', name: this.port, role: this.role(), options };
  }

  status(): LinkStatus {
    const nowS = this.nowS();
    const role = this.role();
    const searching = this.search !== undefined && !this.search.found;
    let health = this.connection ? this.monitor.health(nowS, role) : 'unplugged';
    if (health === 'garbage' && searching && !this.search?.exhausted) health = 'detecting';
    const status = {
      ...this.monitor.figures(nowS),
      settings: this.settings,
      path: this.path,
      health,
      role,
      baud: searching || this.scheme ? null : this.baud,
      reconnects: Math.max(0, this.openings - 1),
      rawRateHz: this.raw?.rateHz ?? null,
    };
    const attended = this.attendant?.status?.(nowS);
    // A caster's silence may be for want of a position.
    const cause = this.failure ?? this.connection?.advice?.() ?? (this.isOpen ? attended?.advice : null);
    const detected = this.scheme?.corrections ? null : this.monitor.probe.role;
    return { ...status, ...attended, advice: cause ?? linkAdvice(status, detected) ?? this.raw?.advice ?? null };
  }

  private receive({ bytes, hostS, wallS }: Arrival): void {
    const { afterBreak } = this;
    this.afterBreak = false;
    const startMs = performance.now();
    const unread = this.scheme?.listens && this.busyUntilMs - startMs > MOST_BUSY_MS;
    const messages = this.pass({ bytes, hostS, wallS, unread }, afterBreak);
    this.search?.hear(bytes, messages, hostS);
    this.onReply?.(bytes);
    if (!unread) this.attend()?.hear(bytes, hostS);
    this.busyUntilMs = Math.max(this.busyUntilMs, startMs) + 2 * (performance.now() - startMs);
  }

  /** A vehicle may stay silent until it hears a ground station. */
  private attend(): Attendant | undefined {
    const isMavlink = this.settings.protocol === 'mavlink' || this.monitor.probe.protocols.has('MAVLink');
    if (isMavlink && this.isWritable) this.attendant ??= groundStation(this);
    return this.attendant;
  }

  /** Two writes at once could mix their bytes. */
  private inTurn(bytes: Uint8Array): Promise<void> {
    const { connection } = this;
    this.unwrittenBytes += bytes.length;
    const written = this.writing.then(() => connection?.write(bytes));
    const done = (): void => {
      this.unwrittenBytes -= bytes.length;
    };
    this.writing = written.then(done, done);
    return written;
  }

  private async setBaud(baud: number): Promise<void> {
    if (baud === this.baud) return;
    await this.connection?.setBaud(baud);
    this.baud = baud;
    this.afterBreak = true;
    // A search on a silent port would fill the log.
    if (this.monitor.tail.totalBytes === 0) return;
    this.listener.event({ kind: 'baud', port: this.port, timeS: this.nowS(), text: String(baud) });
  }

  private restartSearch(): void {
    const detects = this.settings.baud === 'auto' && !this.scheme;
    this.search = detects ? new BaudSearch([this.baud, ...BAUD_RATES], this.nowS()) : undefined;
  }
}

function portOptions({ protocol, headingField }: LinkSettings, baud: number | null): PortStream['options'] {
  return { baud, protocol, headingField: headingField === 'auto' ? undefined : headingField };
}

function decodingOf(settings: LinkSettings): StreamOptions {
  return portDecoderOptions({ name: settings.port, options: portOptions(settings, null) });
}

function firstBaud({ baud, poll }: LinkSettings, likelyBaud: number | undefined): number {
  return baud === 'auto' ? (likelyBaud ?? (poll === 'none' ? BAUD_RATES[0] : COMPASS_POLLS[poll].baud)) : baud;
}

/** What asks each compass for one heading, and the rate that it leaves the factory with. */
const COMPASS_POLLS = {
  gy26: { request: Uint8Array.of(0x31), baud: 9600 },
  hmr3000: { request: Buffer.from('$PTNT,HPR*78\r\n'), baud: 19200 },
};
