import { FIX_LABELS, type LinkStatus, POSITION_NOTICE } from '../../shared/contract/link.ts';
import type { RecordingStatus } from '../../shared/contract/session.ts';
import { oneLine } from '../../shared/text/markup.ts';
import { printNote, printWarnings } from './warnings.ts';

const ROLE_NAMES = { gnss: 'receiver', compass: 'compass', both: 'receiver and compass' };
const CLEAR_LINE = '\r\x1b[K';

/** Says what changes while recording. On a terminal it also keeps a line of figures up to date. */
export class RecordProgress {
  private readonly said = new Map<string, string>();

  show(links: LinkStatus[], { disk }: Pick<RecordingStatus, 'disk'>, elapsedS: number): void {
    for (const link of links.filter(({ corrections }) => corrections?.sendsPosition))
      this.sayOnChange(`position ${link.path}`, '', `${linkName(link)}: ${POSITION_NOTICE}`);
    for (const link of links.filter(({ health, advice }) => health !== 'detecting' || advice)) {
      const { advice, protocols, baud, health, settings, corrections } = link;
      const rate = baud ? ` at ${baud} baud` : '';
      const reading = corrections ? correctionsText(link) : `reading ${protocols.join(', ') || 'messages'}${rate}`;
      const line = advice ? `warning: ${linkName(link)}: ${advice}` : `${linkName(link)}: ${reading}`;
      this.sayOnChange(settings.port, advice ?? `${health} ${corrections?.fixQuality}`, line);
    }
    if (disk.message || this.said.has('disk')) {
      this.sayOnChange('disk', disk.state, disk.message ? `warning: ${disk.message}` : 'The disk has room again.');
    }
    if (!process.stderr.isTTY) return;
    const figures = links.map((link) => {
      const { settings, role, health, messagesPerS, corrections } = link;
      if (corrections) return correctionsText(link);
      return `${settings.name ?? role ?? settings.port} ${health} ${messagesPerS.toFixed(0)}/s`;
    });
    const line = [`${elapsedS.toFixed(0)} s`, ...figures.map(oneLine)].join('   ');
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
    printNote(line);
  }
}

export function correctionsText({ ageS, corrections }: LinkStatus): string {
  const age = Number.isNaN(ageS) ? 'no corrections yet' : `corrections' age ${ageS.toFixed(1)} s`;
  return `${age}, fix: ${FIX_LABELS[corrections?.fixQuality ?? 0]}`;
}

export function linkName({ settings, role }: LinkStatus): string {
  const place = settings.name ? `${settings.name} on ${settings.port}` : settings.port;
  return role ? `${place} (${ROLE_NAMES[role]})` : place;
}
