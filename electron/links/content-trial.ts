import { BaudSearch } from './baud-search.ts';
import type { Connection } from './connection.ts';
import type { Link } from './link.ts';
import { STARTUP_S } from './link-monitor.ts';
import type { Arrival } from './source.ts';
import { StreamProbe } from './stream-probe.ts';

/** A port that has come back and could be any of several lost devices. It is listened to until that is known. */
export class ContentTrial {
  readonly connection: Connection;
  readonly held: Arrival[] = [];
  lost = false;
  private readonly probe = new StreamProbe();
  private readonly search: BaudSearch;
  private readonly deadlineS: number;

  /** The connection is open at the rate of the first claimant. */
  constructor(connection: Connection, claimants: Link[], nowS: () => number) {
    this.connection = connection;
    this.search = new BaudSearch(
      claimants.map(({ baud }) => baud),
      nowS(),
    );
    this.deadlineS = nowS() + STARTUP_S;
    connection.onLost = (): void => {
      this.lost = true;
    };
    connection.onBytes = (bytes): void => {
      const hostS = nowS();
      const messagesBefore = this.probe.messages;
      this.held.push({ bytes, hostS, wallS: Date.now() / 1000 });
      this.probe.push(bytes, hostS);
      this.search.hear(bytes, this.probe.messages - messagesBefore, hostS);
    };
  }

  /** The claimant that used to send what arrives here, or the likeliest once time is up. Undefined until then. */
  verdict(claimants: Link[], nowS: number): Link | undefined {
    const shared = claimants.map(
      (link) => [...this.probe.kinds].filter((kind) => link.monitor.probe.kinds.has(kind)).length,
    );
    const most = Math.max(...shared);
    const best = claimants.filter((_, index) => shared[index] === most);
    if ((most > 0 && best.length === 1) || nowS > this.deadlineS) return best[0];
    const baud = this.search.next(nowS);
    if (baud) this.connection.setBaud(baud).catch(() => {});
    return undefined;
  }
}
