import type { LiveOptions } from '../../shared/contract/session.ts';
import { LiveDecoder } from '../../shared/drive/live/live-decoder.ts';
import type { LiveUpdate } from '../../shared/drive/live/live-update.ts';
import type { Arrival, Channel } from '../links/source.ts';
import { portDecoderOptions } from '../storage/decoder-options.ts';
import type { PortStream } from '../storage/recording-format.ts';

/**
 * Decodes the channels for the live screen, with each source named after its port. A fault in a decoder is reported,
 * and never reaches the log.
 */
export class LiveFeed {
  private readonly onFault: (error: unknown) => void;
  private ports: PortStream[] = [];
  private options: LiveOptions = {};
  private decoder = new LiveDecoder({ streams: [] });

  constructor(onFault: (error: unknown) => void) {
    this.onFault = onFault;
  }

  /** Starts afresh only for another receiver or date, since that forgets the ephemeris. */
  tune(ports: PortStream[], options: LiveOptions): void {
    const { receiver, weekRollovers } = this.options;
    if (options.receiver !== receiver || options.weekRollovers !== weekRollovers)
      this.decoder = new LiveDecoder({ ...options, streams: [] });
    [this.ports, this.options] = [ports, options];
    this.decoder.setStreams(ports.map((port) => ({ ...portDecoderOptions(port), label: port.name })));
    this.decoder.chooseCompass(options.compass);
  }

  push({ port }: Channel, { bytes, hostS }: Arrival, afterBreak: boolean): void {
    const stream = this.ports.findIndex(({ name }) => name === port);
    if (stream < 0) return;
    try {
      if (afterBreak) this.decoder.breakStream(stream);
      this.decoder.push(stream, bytes, hostS);
    } catch (error) {
      this.restart(error);
    }
  }

  take(): LiveUpdate {
    try {
      return this.decoder.take();
    } catch (error) {
      this.restart(error);
      return this.decoder.take();
    }
  }

  private restart(error: unknown): void {
    this.decoder = new LiveDecoder({ ...this.options, streams: [] });
    this.tune(this.ports, this.options);
    this.onFault(error);
  }
}
