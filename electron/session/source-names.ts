import type { LiveOptions } from '../../shared/contract/session.ts';
import type { LiveUpdate } from '../../shared/drive/live/live-update.ts';
import { portDecoderOptions, relabeller } from '../storage/decoder-options.ts';
import type { PortStream } from '../storage/recording-format.ts';

/**
 * Within a session a source is known by its port, as `HCHDG (/dev/ttyUSB0)`, which no renaming changes. This translates
 * between that and what the user sees, such as `HCHDG (front)`.
 */
export class SourceNames {
  readonly labels: Map<string, string>;
  readonly toName: (text: string) => string;
  readonly toId: (text: string) => string;

  constructor(ports: PortStream[]) {
    this.labels = new Map(ports.map((port) => [port.name, portDecoderOptions(port, ports).label ?? port.name]));
    this.toName = relabeller([...this.labels]);
    this.toId = relabeller([...this.labels].map(([port, label]) => [label, port]));
  }

  has(id: string): boolean {
    return [...this.labels.keys()].some((port) => id.includes(` (${port})`));
  }

  /** Without the choice of a source that is on none of the ports. */
  present(options: LiveOptions): LiveOptions {
    return withChoices(options, (id) => (this.has(id) ? id : undefined));
  }

  namedUpdate(update: LiveUpdate): LiveUpdate {
    const named = <Source extends { name: string }>(source: Source): Source => ({
      ...source,
      name: this.toName(source.name),
    });
    return {
      ...update,
      compassSource: update.compassSource && named(update.compassSource),
      otherCompasses: update.otherCompasses?.map((each) => ({ ...each, source: named(each.source) })),
      inertial: update.inertial?.map((each) => ({ ...each, source: named(each.source) })),
      warnings: update.warnings.map(this.toName),
    };
  }
}

/** Changes the names of the chosen sources, and leaves out one that gets none. */
export function withChoices(options: LiveOptions, change: (name: string) => string | undefined): LiveOptions {
  const { receiver, compass, ...changed }: LiveOptions = options;
  const chosen = Object.entries({ receiver, compass }).map(([role, name]) => [role, name && change(name)]);
  return { ...changed, ...Object.fromEntries(chosen.filter(([, name]) => name)) };
}
