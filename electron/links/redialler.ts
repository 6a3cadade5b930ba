import type { Link } from './link.ts';
import { openConnection } from './open-connection.ts';

/** The wait doubles with each try. A caster bans a client that keeps knocking. */
const WAIT_S = { server: { first: 0.1, longest: 1 }, caster: { first: 1, longest: 30 } };

/** Opens a link over the network again, for as long as its owner keeps it. */
export class Redialler {
  private readonly link: Link;
  /** With its login, which is kept nowhere else. */
  private readonly address: string;
  private readonly isKept: () => boolean;
  private waitS = 0;
  private triedS = Number.NEGATIVE_INFINITY;
  private isOpening = false;

  constructor(link: Link, address: string, isKept: () => boolean) {
    this.link = link;
    this.address = address;
    this.isKept = isKept;
  }

  async tick(nowS: number): Promise<void> {
    const { link } = this;
    const { first, longest } = WAIT_S[link.scheme?.corrections ? 'caster' : 'server'];
    if (link.isOpen && nowS - this.triedS > longest) this.waitS = 0;
    if (link.isOpen || this.isOpening || nowS - this.triedS < this.waitS) return;
    [this.isOpening, this.triedS, this.waitS] = [true, nowS, Math.min(2 * this.waitS || first, longest)];
    try {
      const connection = await openConnection(this.address, link.baud);
      if (this.isKept()) link.attach(connection, link.port);
      else await connection.close();
    } catch (error) {
      link.failure = `${(error as Error).message} It is tried again.`;
    }
    this.isOpening = false;
  }
}
