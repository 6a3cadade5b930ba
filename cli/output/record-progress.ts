import type { LinkStatus } from '../../shared/contract/link.ts';
import type { RecordingStatus } from '../../shared/contract/session.ts';
import { printWarnings } from './warnings.ts';

const ROLE_NAMES = { gnss: 'receiver', compass: 'compass', both: 'receiver and compass' };
const CLEAR_LINE = '\r\x1b[K';

/** Says what changes while recording. On a terminal it also keeps a line of figures up to date. */
export class RecordProgress {
  private readonly said = new Map<string, string>();

  show(links: LinkStatus[], { disk }: Pick<RecordingStatus, 'disk'>, elapsedS: number): void {
    for (const link of links.filter(({ health }) => health !== 'detecting')) {
      const { advice, protocols, baud, health, settings } = link;
      const reading = `reading ${protocols.join(', ') || 'messages'}${baud ? ` at ${baud} baud` : ''}`;
      const line = advice ? `warning: ${linkName(link)}: ${advice}` : `${linkName(link)}: ${reading}`;
      this.sayOnChange(settings.port, `${health} ${advice}`, line);
    }
    if (disk.message || this.said.has('disk')) {
      this.sayOnChange('disk', disk.state, disk.message ? `warning: ${disk.message}` : 'The disk has room again.');
    }
    if (!process.stderr.isTTY) return;
    const figures = links.map(
      ({ settings, role, health, messagesPerS }) =>
        `${settings.name ?? role ?? settings.port} ${health} ${messagesPerS.toFixed(0)}/s`,
    );
    const line = [`${elapsedS.toFixed(0)} s`, ...figures].join('   ');
    process.stderr.write(CLEAR_LINE + line.slice(0, (process.stderr.columns || line.length + 1) - 1));
  }

  warn(warnings: string[]): void {
    if (warnings.length > 0) this.end();
    printWarnings(warnings);
  }

  end(): void {
    if (process.stderr.isTTY) process.stderr.write(CLEAR_LINE);
  }

  private sayOnChange(subject: string, state: string, line: string): void {
    if (this.said.get(subject) === state) return;
    this.said.set(subject, state);
    this.end();
    process.stderr.write(`${line}\n`);
  }
}

export function linkName({ settings, role }: LinkStatus): string {
  const place = settings.name ? `${settings.name} on ${settings.port}` : settings.port;
  return role ? `${place} (${ROLE_NAMES[role]})` : place;
}
