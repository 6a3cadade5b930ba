import type { Observation } from '../../../gnss/observation.ts';
import { type GpsTime, secondsBetween, WEEK_S } from '../../../gnss/time.ts';
import type { RecordSink } from '../../../model/sink.ts';
import { handOver } from '../navigation/signal-channel.ts';
import type { MsmHeader } from './msm-header.ts';
import { MsmObservations } from './msm-observations.ts';

/** MSM1 to MSM3 lack the whole milliseconds of their ranges. */
export const LEAST_LEVEL = 4;
/** Times are sent in milliseconds. */
const SAME_EPOCH_S = 0.0005;
/** A message this little behind the epoch being gathered is a straggler; further behind, the log has started again. */
const LATEST_STRAGGLER_S = 5;
/** Several for each system, at two levels, are the most that a receiver sends. */
const MOST_MESSAGES = 64;
/** Another station's messages are taken once the first has been silent for this long. */
const STATION_SILENCE_S = 30;

/** Gathers the messages of each system into one epoch per time. */
export class MsmEpochs {
  readonly cells = new MsmObservations();
  private readonly sink: RecordSink;
  private messages: { header: MsmHeader; frame: Uint8Array }[] = [];
  private epoch: { time: GpsTime; hostS: number; station: number; open: boolean } | null = null;
  private lastNumber = 0;
  /** The message that ended the previous epoch. Some receivers mark every message as the last, so the mark needs this. */
  private closingNumber = 0;

  constructor(sink: RecordSink) {
    this.sink = sink;
  }

  add(frame: Uint8Array, header: MsmHeader, time: GpsTime, hostS: number): void {
    const aheadS = this.epoch ? secondsBetween(this.epoch.time, time) : Number.POSITIVE_INFINITY;
    if (this.epoch && header.station !== this.epoch.station) {
      if (Math.abs(aheadS) < STATION_SILENCE_S) {
        this.sink.warn(
          `The RTCM data mixes stations ${this.epoch.station} and ${header.station}. Only the first is used: log one receiver on each port.`,
        );
        return;
      }
      this.close();
      this.cells.channels.clear();
    }
    if (aheadS > SAME_EPOCH_S || aheadS < -LATEST_STRAGGLER_S) {
      this.close();
      this.closingNumber = this.lastNumber;
      this.epoch = { time, hostS, station: header.station, open: true };
    } else {
      if (aheadS > -SAME_EPOCH_S) this.lastNumber = header.number;
      if (aheadS < -SAME_EPOCH_S || !this.epoch?.open) {
        this.sink.skipped('out of order', frame.length);
        return;
      }
    }
    this.lastNumber = header.number;
    const wanted = this.sink.wants.observations && this.messages.length < MOST_MESSAGES;
    if (wanted) this.messages.push({ header, frame: new Uint8Array(frame) });
    if (!header.continued && header.number === this.closingNumber) this.close();
  }

  /** Hands over the epoch being gathered. */
  close(): void {
    if (!this.epoch?.open) return;
    const { time, hostS } = this.epoch;
    const observations: Observation[] = [];
    // Where a signal comes at two levels, the one with Doppler wins, then the finer.
    this.messages.sort((a, b) => (b.header.level % 2) - (a.header.level % 2) || b.header.level - a.header.level);
    for (const { header, frame } of this.messages) {
      if (!header.system || header.level < LEAST_LEVEL) continue;
      const fits = this.cells.read(frame, header.level, header.system, time.week * WEEK_S + time.towS, observations);
      if (!fits) this.sink.skipped('malformed message', frame.length);
    }
    this.messages = [];
    this.epoch.open = false;
    this.sink.observations({ time, hostS, observations: handOver(observations, this.sink) });
  }
}
