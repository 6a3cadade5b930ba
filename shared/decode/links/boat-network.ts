import { isUnixTime } from '../../gnss/time.ts';
import type { RecordSink } from '../../model/sink.ts';
import { LogRecords } from '../formats/log/log-records.ts';
import { SenderClock } from '../formats/log/sender-clock.ts';
import { Bus } from '../formats/nmea2000/bus.ts';
import { dayCounter, stampedClock } from '../formats/nmea2000/bus-clock.ts';
import { type BusLine, parseBusLine } from '../formats/nmea2000/lines.ts';
import type { LineDecoder, LineProtocol } from '../protocols/framing/binary-protocol.ts';

/** What NMEA 2000 and Signal K share on a link. Rows are timed by the logger's clock, and dated as a file's would be. */
export abstract class BoatNetwork implements LineDecoder {
  protected readonly records: LogRecords;
  protected readonly bus: Bus;
  /** Of the latest line: its time, and how far its own stamp was ahead of that. */
  protected latest = { hostS: Number.NaN, leadS: 0 };
  private utcOffsetS: number | undefined;

  constructor(name: string, sink: RecordSink, label: string) {
    this.records = new LogRecords(name + label, sink);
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
    const clock = stampedClock(this.records.name, { ...times, stampS: times.stampS.map((timeS) => timeS + leadS) });
    if (clock.warning) this.records.sink.warn(clock.warning);
    const utcS = clock.timeOf(hostS + leadS);
    // Without a time on the bus, the logger's date serves.
    if (isUnixTime(utcS)) this.utcOffsetS ??= utcS - hostS;
    this.bus.handOver({ timeOf: (timeS) => timeS, utcOffsetS: this.utcOffsetS });
    this.records.finish();
  }
}

/** Every form has an identifier, a PGN or bytes in hexadecimal. This spares a compass's lines the parsing. */
const MARK = /[\da-f]{8}[ #>]|,\d{5,6},\d+,\d+,\d+,[\da-f]{2}|^A\d{6}/i;

function busLine(text: string): BusLine | undefined {
  return MARK.test(text) ? parseBusLine(text.trim()) : undefined;
}

class Gateway extends BoatNetwork {
  private readonly clock = new SenderClock();
  private readonly withDays = dayCounter();

  read(text: string, arrivalS: number): boolean {
    const line = busLine(text);
    if (!line) {
      // Half a line of the bus is no reading of a plain-text compass.
      const isOnBus = !Number.isNaN(this.latest.hostS) && /^[\da-fRT(][\w :.,#()[\]-]*$/i.test(text);
      if (isOnBus) this.records.sink.skipped('cut short', text.length);
      return isOnBus;
    }
    const ownS = this.withDays(line.stampS);
    const hostS = this.clock.place(ownS, arrivalS);
    this.latest = { hostS, leadS: ownS - hostS || 0 };
    if (!this.bus.read({ ...line, stampS: hostS })) this.records.sink.skipped('cut short', text.length);
    return true;
  }
}

/** The text forms of gateways and loggers. */
export const NMEA_2000: LineProtocol = {
  kindOf(text) {
    const line = busLine(text);
    return line && `NMEA 2000 ${line.pgn}`;
  },
  createReader: (sink, label) => new Gateway('NMEA 2000', sink, label),
};
