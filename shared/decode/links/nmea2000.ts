import { dayCounter } from '../formats/nmea2000/bus-clock.ts';
import { type BusLine, parseBusLine } from '../formats/nmea2000/lines.ts';
import type { LineProtocol } from '../protocols/framing/binary-protocol.ts';
import { BoatNetwork } from './boat-network.ts';
import { SenderClock } from './sender-clock.ts';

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
