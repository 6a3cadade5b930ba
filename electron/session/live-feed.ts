import type { LiveOptions } from '../../shared/contract/session.ts';
import { LiveDecoder } from '../../shared/drive/live/live-decoder.ts';
import type { LiveUpdate } from '../../shared/drive/live/live-update.ts';
import type { Arrival, Channel } from '../links/source.ts';
import { portDecoderOptions } from '../storage/decoder-options.ts';

/** Decodes the channels for the live screen. A fault in a decoder is reported, and never reaches the log. */
export class LiveFeed {
  private readonly onFault: (error: unknown) => void;
  private readonly createDecoder: () => LiveDecoder;
  readonly setup: string;
  private readonly ports: string[];
  private decoder: LiveDecoder;
  private compass: string | undefined;

  constructor(channels: readonly Channel[], { compass, ...options }: LiveOptions, onFault: (error: unknown) => void) {
    const definitions = channels.map((channel) => channel.definition());
    const streams = definitions.map((definition) => portDecoderOptions(definition, definitions));
    this.onFault = onFault;
    this.compass = compass;
    this.createDecoder = (): LiveDecoder => new LiveDecoder({ ...options, compass: this.compass, streams });
    this.setup = JSON.stringify([streams, options]);
    this.ports = channels.map(({ port }) => port);
    this.decoder = this.createDecoder();
  }

  chooseCompass(name: string | undefined): void {
    this.compass = name;
    this.decoder.chooseCompass(name);
  }

  carries(channel: Channel): boolean {
    return this.ports.includes(channel.port);
  }

  push(channel: Channel, { bytes, hostS }: Arrival, afterBreak: boolean): void {
    const stream = this.ports.indexOf(channel.port);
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
    this.decoder = this.createDecoder();
    this.onFault(error);
  }
}
