import type { LinkChoices, LinkSettings } from '../../shared/contract/link.ts';
import { schemeOf, withoutLogin } from '../../shared/contract/link-schemes.ts';
import type { UbloxResult } from '../../shared/contract/session.ts';
import { UserError } from '../../shared/text/user-error.ts';
import { labelOf } from '../storage/decoder-options.ts';
import { STALLED } from '../storage/recording-format.ts';
import type { Connection } from './connection.ts';
import { correctionRelay } from './correction-relay.ts';
import { hostClock } from './host-clock.ts';
import { Link } from './link.ts';
import { openConnection } from './open-connection.ts';
import { canonicalPath, type ListDevices, listDevices as listSystemDevices } from './port-list.ts';
import { Reconnector, redialler } from './reconnector.ts';
import type { RememberedDevices } from './remembered-devices.ts';
import type { Source, SourceListener } from './source.ts';
import { keepRaw, type RawKeeper } from './ublox-setup.ts';

const TICK_MS = 100;
const TICKS_PER_RECONNECTION = 2;
/** After this process was held up, waiting data must be read before any link is called silent. */
const STALL_S = 1;
/** A hold-up this long is a gap: what waited through it has no true arrival time, and the system may have dropped some. */
const LOGGED_STALL_S = 2;

const DETECT_ALL = { role: 'auto', baud: 'auto', protocol: 'auto', headingField: 'auto', poll: 'none' } as const;

export interface DeviceSourceOptions {
  remembered?: RememberedDevices;
  listDevices?: ListDevices;
}

/** The connected devices, kept open until they are disconnected. */
export class DeviceSource implements Source {
  readonly channels: Link[] = [];
  readonly nowS: () => number;
  readonly listener: SourceListener;
  private readonly remembered: RememberedDevices | undefined;
  private readonly listDevices: ListDevices;
  private readonly reconnector: Reconnector;
  private readonly rawKeepers = new WeakMap<Link, RawKeeper | undefined>();
  private readonly rediallers = new WeakMap<Link, (nowS: number) => Promise<void>>();
  /** The listening link of each further sender. */
  private readonly listeners = new WeakMap<Link, Link>();
  private readonly timer: NodeJS.Timeout;
  private lastTickS: number;
  private ticks = 0;

  constructor(listener: SourceListener, { remembered, listDevices = listSystemDevices }: DeviceSourceOptions = {}) {
    let ranS = Number.NaN;
    const clockS = hostClock((event) => {
      // A sleep is no stall.
      ranS = event.endS ?? ranS;
      listener.event(event);
      if (event.kind === 'suspend') setImmediate(() => this.reopenAll());
    });
    // Whatever runs first after a stall asks the time, so the gap is logged before the first late chunk.
    this.nowS = (): number => {
      const nowS = clockS();
      const timeS = ranS;
      ranS = nowS;
      if (nowS - timeS > STALL_S) for (const { monitor } of this.channels) monitor.resumedS = nowS;
      if (nowS - timeS > LOGGED_STALL_S) listener.event({ kind: 'gap', timeS, endS: nowS, text: STALLED });
      return nowS;
    };
    this.listener = listener;
    this.remembered = remembered;
    this.listDevices = listDevices;
    this.reconnector = new Reconnector(this.channels, listDevices);
    this.lastTickS = this.nowS();
    this.timer = setInterval(() => this.tick(), TICK_MS);
  }

  async connect(choices: LinkChoices): Promise<Link> {
    const port = withoutLogin(choices.port);
    const scheme = schemeOf(port);
    const path = canonicalPath(port);
    const taken = this.channels.find((link) => link.port === port || canonicalPath(link.path) === path);
    if (taken) {
      throw new UserError(
        `${port} is already connected${taken.port === port ? '' : ` as ${taken.port}`}. If it carries the receiver and the compass, set its role to "both". Otherwise choose another port.`,
      );
    }
    const devices = scheme ? [] : await this.listDevices();
    const device = devices.find((each) => canonicalPath(each.path) === path);
    const known = this.remembered?.recall(port, device);
    const settings = { ...DETECT_ALL, ...known?.settings, ...given(choices), port };
    this.refuseTakenName(port, choices.name);
    // Another port may have been given its remembered name since.
    if (this.namesake(port, settings.name)) settings.name = undefined;
    const link = new Link(settings, this, device, known?.baud);
    const address = this.remembered?.withLogin(choices.port) ?? choices.port;
    const connection = await openConnection(address, link.baud);
    this.channels.push(link);
    if (scheme?.corrections) link.attendant = correctionRelay(link, this.channels);
    connection.onSender = (sender, own): void => this.addSender(link, sender, own);
    link.attach(connection, port);
    if (scheme) this.rediallers.set(link, redialler(link, address, this.channels));
    else this.reconnector.noteBystanders(devices);
    this.remembered?.keepLogin(address);
    this.remembered?.remember(link);
    return link;
  }

  async change(choices: LinkChoices): Promise<LinkSettings> {
    const link = this.link(choices.port);
    this.refuseTakenName(link.port, choices.name);
    await link.change({ ...link.settings, ...given(choices) });
    this.remember(link);
    return link.settings;
  }

  async disconnect(port: string): Promise<void> {
    const link = this.link(port);
    const closing = link.drop();
    this.listener.event({ kind: 'gap', port, timeS: this.nowS(), text: 'disconnected' });
    this.channels.splice(this.channels.indexOf(link), 1);
    await closing;
    const senders = this.channels.filter((each) => this.listeners.get(each) === link);
    for (const sender of senders) await this.disconnect(sender.port);
    if (this.channels.every(({ isOpen }) => isOpen)) this.reconnector.noteBystanders(await this.listDevices());
  }

  link(port: string): Link {
    const link = this.channels.find((each) => each.port === port);
    if (!link) throw new UserError(`${withoutLogin(port)} is not connected. Connect it first.`);
    return link;
  }

  /** Sets a u-blox up now, and if it agrees, again after every reconnection or reset. */
  async configureRaw(port: string, rateHz: number): Promise<UbloxResult> {
    const link = this.link(port);
    const earlier = this.rawKeepers.get(link);
    const keeper = keepRaw(link, rateHz);
    // It takes over at once, so that the earlier rate cannot be sent in between.
    this.rawKeepers.set(link, keeper);
    try {
      return await keeper.send();
    } catch (error) {
      this.rawKeepers.set(link, earlier);
      throw error;
    }
  }

  /** The same as soon as the receiver is heard. A failure becomes the link's advice, as it is still worth recording. */
  keepRaw(port: string, rateHz: number): void {
    const link = this.link(port);
    this.rawKeepers.set(link, keepRaw(link, rateHz));
  }

  /** After the computer has slept, a handle can look open and be dead. */
  reopenAll(): void {
    for (const link of this.channels) if (!link.scheme?.listens) void link.drop('sleep');
  }

  /** Gives the links that it had. */
  async close(): Promise<Link[]> {
    clearInterval(this.timer);
    const opened = this.reconnector.settle();
    // A listener hands over what it still holds as it closes, perhaps as a new sender's.
    const closings: Promise<void>[] = [];
    for (const link of this.channels) closings.push(link.drop());
    const closed = this.channels.splice(0);
    await Promise.all([...closings, opened]);
    return closed;
  }

  /** A role that was given for the whole socket does not say which sender has it. */
  private addSender(first: Link, address: string, connection: Connection): void {
    first.settings = { ...first.settings, role: 'auto' };
    const port = `${first.port.replace(/\/$/, '')}/${address}`;
    const link = new Link({ ...first.settings, port, name: undefined }, this);
    this.listeners.set(link, first);
    this.channels.push(link);
    link.attach(connection, port);
  }

  /** A further sender's port changes from run to run. */
  private remember(link: Link): void {
    if (!this.listeners.has(link)) this.remembered?.remember(link);
  }

  private namesake(port: string, name: string | undefined): Link | undefined {
    const isCalledSo = (link: Link): boolean => labelOf(link.definition()).toLowerCase() === name?.toLowerCase();
    return this.channels.find((link) => link.port !== port && isCalledSo(link));
  }

  private refuseTakenName(port: string, name: string | undefined): void {
    const other = this.namesake(port, name);
    if (other) throw new UserError(`${other.port} is called ${name} already. Give each port its own name.`);
  }

  private tick(): void {
    const nowS = this.nowS();
    const stalled = nowS - this.lastTickS > STALL_S;
    this.lastTickS = nowS;
    if (stalled) return;
    for (const link of this.channels) {
      link.tick();
      this.rawKeepers.get(link)?.tick();
      void this.rediallers.get(link)?.(nowS);
      this.remember(link);
    }
    if (this.ticks++ % TICKS_PER_RECONNECTION === 0) this.reconnector.tick(nowS);
  }
}

/** Spreading an undefined choice would blank the setting under it. */
function given(choices: LinkChoices): Partial<LinkSettings> {
  return Object.fromEntries(Object.entries(choices).filter(([, value]) => value !== undefined));
}
