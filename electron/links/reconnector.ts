import { BaudSearch } from './baud-search.ts';
import type { Connection } from './connection.ts';
import type { Link } from './link.ts';
import { STARTUP_S, StreamProbe } from './link-monitor.ts';
import { openConnection } from './open-connection.ts';
import { canonicalPath, type ListDevices, type SerialDevice, usbIdentity } from './port-list.ts';
import type { Arrival } from './source.ts';

/** Finds lost serial devices again: by USB identity where that tells them apart, and otherwise by what they send. */
export class Reconnector {
  private readonly links: readonly Link[];
  private readonly listDevices: ListDevices;
  private readonly trials = new Map<string, ContentTrial>();
  private readonly openings = new Map<string, Promise<void>>();
  private devices: SerialDevice[] = [];
  private listing = false;
  /** Ports that were there beside ours. Opening one could reset somebody else's device. */
  private bystanders = new Set<string>();

  /** `links` is its owner's list, which changes. */
  constructor(links: readonly Link[], listDevices: ListDevices) {
    this.links = links;
    this.listDevices = listDevices;
  }

  /** To be called when the user has connected or disconnected a link. */
  noteBystanders(devices: SerialDevice[]): void {
    const ours = new Set(this.links.map(({ path }) => canonicalPath(path)));
    this.bystanders = new Set(devices.map(({ path }) => path).filter((path) => !ours.has(canonicalPath(path))));
  }

  /** A few times a second. */
  tick(nowS: number): void {
    const lost = this.lostLinks();
    if (lost.some((link) => usbIdentity(link.device))) void this.refreshDevices();
    else this.devices = [];
    for (const [path, trial] of this.trials) this.judge(path, trial, nowS);
    for (const path of new Set(lost.flatMap((link) => this.placesOf(link)))) {
      if (this.trials.has(path) || this.openings.has(path)) continue;
      const opening = this.open(path).finally(() => this.openings.delete(path));
      this.openings.set(path, opening);
    }
  }

  /** Gives what is still on trial to its likeliest owner, so that no byte is dropped. Resolves when no port is being opened. */
  async settle(): Promise<void> {
    for (const [path, trial] of this.trials) this.judge(path, trial, Number.POSITIVE_INFINITY);
    await Promise.all(this.openings.values());
  }

  private async refreshDevices(): Promise<void> {
    if (this.listing) return;
    this.listing = true;
    this.devices = await this.listDevices().catch(() => []);
    this.listing = false;
    this.bystanders = new Set(this.devices.map(({ path }) => path).filter((path) => this.bystanders.has(path)));
  }

  private async open(path: string): Promise<void> {
    const [likeliest] = this.claimantsOf(path);
    const connection = likeliest && (await openConnection(path, likeliest.baud).catch(() => undefined));
    if (!connection) return;
    const trial = new ContentTrial(connection, [likeliest, ...this.claimantsOf(path)]);
    this.trials.set(path, trial);
    this.judge(path, trial, likeliest.nowS());
  }

  private judge(path: string, trial: ContentTrial, nowS: number): void {
    const claimants = this.claimantsOf(path);
    if (claimants.length === 0 || trial.connection.closing) {
      this.trials.delete(path);
      void trial.connection.close();
      return;
    }
    const alone = claimants.length === 1 && this.placesOf(claimants[0]).length === 1;
    const nothingToCompare = claimants.every(({ monitor }) => monitor.probe.kinds.size === 0);
    const owner = alone || nothingToCompare ? claimants[0] : trial.verdict(claimants, nowS);
    if (!owner) return;
    this.trials.delete(path);
    // The other device of a swapped pair is now to be looked for where this one was.
    for (const other of claimants) if (other !== owner && other.path === path) other.path = owner.path;
    owner.attach(trial.connection, path, trial.held);
  }

  private lostLinks(): Link[] {
    return this.links.filter((link) => !link.isOpen && !link.scheme);
  }

  /** The one that was last on this path comes first. */
  private claimantsOf(path: string): Link[] {
    return this.lostLinks()
      .filter((link) => this.placesOf(link).includes(path))
      .sort((a, b) => Number(b.path === path) - Number(a.path === path));
  }

  private placesOf(link: Link): string[] {
    const identity = usbIdentity(link.device);
    const paths = identity
      ? this.devices.filter((device) => usbIdentity(device) === identity).map(({ path }) => path)
      : this.lostLinks().flatMap((other) => (usbIdentity(other.device) ? [] : other.path));
    const inUse = this.links.filter(({ isOpen }) => isOpen).map(({ path }) => canonicalPath(path));
    return paths.filter((path) => !this.bystanders.has(path) && !inUse.includes(canonicalPath(path)));
  }
}

/** A port that has come back and could be any of several lost devices. It is listened to until that is known. */
class ContentTrial {
  readonly connection: Connection;
  readonly held: Arrival[] = [];
  private readonly probe = new StreamProbe();
  private readonly search: BaudSearch;
  private readonly deadlineS: number;

  /** The connection is open at the rate of the first claimant. */
  constructor(connection: Connection, claimants: Link[]) {
    const { nowS } = claimants[0];
    const rates = claimants.map(({ baud }) => baud);
    this.connection = connection;
    this.search = new BaudSearch(rates, nowS());
    this.deadlineS = nowS() + STARTUP_S;
    connection.onBytes = (bytes): void => {
      const hostS = nowS();
      this.held.push({ bytes, hostS, wallS: Date.now() / 1000 });
      this.search.hear(bytes, this.probe.push(bytes, hostS), hostS);
    };
  }

  /** The claimant that used to send what arrives here, or the likeliest once time is up. Undefined until then. */
  verdict(claimants: Link[], nowS: number): Link | undefined {
    const shared = claimants.map(
      ({ monitor }) => [...this.probe.kinds].filter((kind) => monitor.probe.kinds.has(kind)).length,
    );
    const most = Math.max(...shared);
    const best = claimants.filter((_, index) => shared[index] === most);
    if ((most > 0 && best.length === 1) || nowS > this.deadlineS) return best[0];
    const baud = this.search.next(nowS);
    if (baud) this.connection.setBaud(baud).catch(() => {});
    return undefined;
  }
}

/** The wait doubles with each try. A caster bans a client that keeps knocking. */
const WAIT_S = { server: { first: 0.1, longest: 1 }, caster: { first: 1, longest: 30 } };

/** Gives the tick that opens a network link again while it is among `links`. Only `address` keeps its login. */
export function redialler(link: Link, address: string, links: readonly Link[]): (nowS: number) => Promise<void> {
  const { first, longest } = WAIT_S[link.scheme?.corrections ? 'caster' : 'server'];
  let [isOpening, triedS, waitS] = [false, Number.NEGATIVE_INFINITY, 0];
  return async (nowS) => {
    if (link.isOpen && nowS - triedS > longest) waitS = 0;
    if (link.isOpen || isOpening || nowS - triedS < waitS) return;
    [isOpening, triedS, waitS] = [true, nowS, Math.min(2 * waitS || first, longest)];
    try {
      const connection = await openConnection(address, link.baud);
      if (links.includes(link)) link.attach(connection, link.port);
      else await connection.close();
    } catch (error) {
      link.failure = `${(error as Error).message} It is tried again.`;
    }
    isOpening = false;
  };
}
