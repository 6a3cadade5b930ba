import type { LinkGap, LiveEvent, LiveOptions } from '../../shared/contract/session.ts';
import { LiveDecoder } from '../../shared/drive/live/live-decoder.ts';
import type { LiveUpdate } from '../../shared/drive/live/live-update.ts';
import type { Arrival, Channel, Source } from '../links/source.ts';
import { carriesCorrections, portDecoderOptions } from '../storage/decoder-options.ts';
import { BACKLOG_S, type PortStream } from '../storage/recording-format.ts';
import { LiveHistory } from './live-history.ts';
import { SourceNames, withChoices } from './source-names.ts';

const MOST_GAPS = 200;

/** All that the live screen shows of one unbroken run of a source. A fault in a decoder never reaches the log. */
export class Timeline {
  readonly number: number;
  readonly source: Source;
  gaps: LinkGap[] = [];
  simulated = false;
  countedFromS = 0;
  /** Rises when a source is renamed or leaves. */
  sourcesVersion = 0;
  private readonly history = new LiveHistory();
  private readonly onFault: (error: unknown) => void;
  private decoder = new LiveDecoder({ streams: [] });
  /** What the decoder was last told. It names each source after its port. */
  private tuned: { ports: PortStream[]; options: LiveOptions } = { ports: [], options: {} };
  private names = new SourceNames([]);
  /** The user's choices, by identity. While a recording runs they outlast their ports. */
  private wanted: LiveOptions = {};
  private sequence = 0;
  private backlogEndS = Number.NEGATIVE_INFINITY;
  /** The ports whose backlog was withheld from the decoder. */
  private readonly broken = new Set<string>();

  constructor(number: number, source: Source, options: LiveOptions, onFault: (error: unknown) => void) {
    this.number = number;
    this.source = source;
    this.onFault = onFault;
    this.retune();
    this.choose(options);
  }

  /** The choices under today's names. A recording has names of its own, since it also has the ports that have left. */
  options(recorded?: PortStream[]): LiveOptions {
    const names = recorded ? new SourceNames(recorded) : this.names;
    // An imported drive is replayed without ports.
    if (names.labels.size === 0 && this.sourcesVersion === 0) return this.wanted;
    return withChoices(names.present(this.wanted), names.toName);
  }

  choose(options: LiveOptions, recorded: PortStream[] = []): void {
    const ofDeparted = withChoices(options, new SourceNames(recorded).toId);
    this.wanted = { ...ofDeparted, ...this.names.present(withChoices(options, this.names.toId)) };
    this.retune();
  }

  /** Follows a change of the links. */
  retune(): void {
    const ports = this.source.channels.map((channel) => channel.definition());
    const [before, names] = [this.names, new SourceNames(ports)];
    this.names = names;
    const devices = ports.filter(({ name }) => !carriesCorrections(name));
    this.tune(devices, names.present(this.wanted));
    if ([...before.labels].some(([port, label]) => names.labels.get(port) !== label)) {
      this.sourcesVersion++;
      this.history.keepSources((id) => names.has(id));
    }
    for (const gap of this.gaps)
      if (Number.isNaN(gap.endS) && !names.labels.has(gap.port)) gap.endS = this.source.nowS();
  }

  push({ port }: Channel, { bytes, hostS, unread }: Arrival, afterBreak: boolean): void {
    if (!this.names.labels.has(port)) this.retune();
    const stream = this.tuned.ports.findIndex(({ name }) => name === port);
    if (unread || hostS < this.backlogEndS) this.broken.add(port);
    else if (stream >= 0) {
      this.guarded(() => {
        if (this.broken.delete(port) || afterBreak) this.decoder.breakStream(stream);
        this.decoder.push(stream, bytes, hostS);
      });
    }
  }

  /** What waited through a stall would be drawn, and paired, at the moment of its end. */
  noteStall(startS: number, endS: number): void {
    this.backlogEndS = endS + BACKLOG_S;
    for (const { port } of this.source.channels) this.noteGap({ port, startS, endS });
  }

  noteGap(gap: LinkGap): void {
    if (!carriesCorrections(gap.port)) this.gaps = [...this.gaps, gap].slice(-MOST_GAPS);
  }

  /** By default, of what has been pushed since the previous one. */
  nextEvent(update: LiveUpdate = this.guarded(() => this.decoder.take()) ?? this.decoder.take()): LiveEvent {
    this.history.add(update);
    this.simulated ||= update.simulated;
    this.sequence++;
    return this.eventOf(update);
  }

  historyEvent(): LiveEvent | null {
    const update = this.history.merged();
    return update ? this.eventOf(update) : null;
  }

  private eventOf(update: LiveUpdate): LiveEvent {
    const { number: timeline, sequence } = this;
    return { timeline, sequence, nowS: this.source.nowS(), update: this.names.namedUpdate(update) };
  }

  /** Starts afresh only for another receiver or date, since that forgets the ephemeris. */
  private tune(ports: PortStream[], options: LiveOptions): void {
    const { receiver, weekRollovers } = this.tuned.options;
    if (options.receiver !== receiver || options.weekRollovers !== weekRollovers)
      this.decoder = new LiveDecoder({ ...options, streams: [] });
    this.tuned = { ports, options };
    this.decoder.setStreams(ports.map((port) => ({ ...portDecoderOptions(port), label: port.name })));
    this.decoder.chooseCompass(options.compass);
  }

  /** A decoder that throws is reported and replaced. */
  private guarded<Result>(decode: () => Result): Result | undefined {
    try {
      return decode();
    } catch (error) {
      this.decoder = new LiveDecoder({ ...this.tuned.options, streams: [] });
      this.tune(this.tuned.ports, this.tuned.options);
      this.onFault(error);
      return undefined;
    }
  }
}
