import { isUnixTime } from '../../gnss/time.ts';
import type { RecordSink } from '../../model/sink.ts';
import { LogRecords } from '../formats/log/log-records.ts';
import { Bus } from '../formats/nmea2000/bus.ts';
import { stampedClock } from '../formats/nmea2000/bus-clock.ts';
import type { LineDecoder } from '../protocols/framing/binary-protocol.ts';

/** What NMEA 2000 and Signal K share on a link. Rows are timed by the logger's clock, and dated as a file's would be. */
export abstract class BoatNetwork implements LineDecoder {
  protected readonly records: LogRecords;
  protected readonly bus: Bus;
  /** Of the latest line: its time, and how far its own stamp was ahead of that. */
  protected latest = { hostS: Number.NaN, leadS: 0 };
  private readonly name: string;
  private utcOffsetS: number | undefined;

  constructor(name: string, sink: RecordSink, label: string) {
    this.name = name + label;
    this.records = new LogRecords(this.name, sink);
    this.bus = new Bus(this.records, label);
  }

  abstract read(line: string, hostS: number): boolean;

  flush(): void {
    if (this.bus.hasNews) this.bus.handOver({ timeOf: (hostS) => hostS, nowS: this.latest.hostS });
    this.utcOffsetS = 0;
  }

  finish(): void {
    const times = this.bus.times();
    if (!times) return;
    const { hostS, leadS } = this.latest;
    const clock = stampedClock(this.name, { ...times, stampS: times.stampS.map((timeS) => timeS + leadS) });
    if (clock.warning) this.records.sink.warn(clock.warning);
    const utcS = clock.timeOf(hostS + leadS);
    // Without a time on the bus, the logger's date serves.
    if (isUnixTime(utcS)) this.utcOffsetS ??= utcS - hostS;
    this.bus.handOver({ timeOf: (timeS) => timeS, utcOffsetS: this.utcOffsetS });
    this.records.finish();
  }
}
