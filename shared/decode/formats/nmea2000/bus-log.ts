import { logLines } from '../log/log-lines.ts';
import type { LogRecords } from '../log/log-records.ts';
import { Bus } from './bus.ts';
import { countedClock, dayCounter, stampedClock } from './bus-clock.ts';
import { parseBusLine } from './lines.ts';

const LEAST_BUS_LINES = 3;

/** Other CAN buses are logged the same way, so some PGNs must be in the range that NMEA 2000 has to itself. */
export function isLog(head: string): boolean {
  const lines = [...logLines([new TextEncoder().encode(head)])].map(({ text }) => parseBusLine(text));
  return lines.filter((line) => line && line.pgn >= 126976 && line.pgn <= 131071).length >= LEAST_BUS_LINES;
}

export function readLog(chunks: Iterable<Uint8Array>, records: LogRecords): void {
  const { name, sink } = records;
  const bus = new Bus(records);
  const withDays = dayCounter();
  let [count, isStamped] = [0, true];
  for (const { text, ended } of logLines(chunks)) {
    const line = parseBusLine(text);
    if (line) {
      if (count++ === 0) isStamped = !Number.isNaN(line.stampS);
      line.stampS = isStamped ? withDays(line.stampS) : count;
      if (!bus.read(line)) records.damage.line(text, ended);
    } else if (text[0] === '#' || (count === 0 && !/^[\d(]/.test(text))) sink.ignored('NMEA 2000 other line');
    else records.damage.line(text, ended);
  }
  const times = bus.times();
  if (!times) return;
  const clock = (isStamped ? stampedClock : countedClock)(name, times);
  if (clock.warning) sink.warn(clock.warning);
  bus.handOver(clock);
}
