import { parseTimeText } from '../../../gnss/time-text.ts';
import type { TextLine } from '../../../text/text-lines.ts';

const CLOCK = String.raw`(?:\d{4}[-/.]\d\d[-/.]\d\d[T ])?\d\d?:\d\d:\d\d(?:[.,:]\d+)?Z?`;
/** Tera Term's brackets, the arrows of Arduino and PlatformIO, or a space before cells that something else separates. */
const STAMP = new RegExp(
  String.raw`^\[([^\]]{8,40})\]\s*|^(${CLOCK})(?: ?-?> ?|:? +(?![AP]M|[A-Z]{1,4}[,;]|[+-]\d\d:?\d\d[,;])(?=[^,;\s]+ ?[,;][^,;\s]*\s?[^,;\s]*[,;]))`,
);
const LEAST_STAMPED_SHARE = 0.8;

export type StampedLine = TextLine & { stamp?: string };

/** Whether a terminal wrote its own time before the lines of the table. */
export function hasLineStamps(lines: TextLine[]): boolean {
  const filled = lines.filter(({ text }) => text.trim() !== '');
  const stamped = [...withoutStamps(filled)].filter(
    ({ stamp, text }) => stamp && parseTimeText(stamp) && !/^"?[$!]/.test(text),
  );
  return stamped.length > LEAST_STAMPED_SHARE * filled.length;
}

export function* withoutStamps(lines: Iterable<TextLine>): Generator<StampedLine> {
  for (const line of lines) {
    // A spreadsheet that saved the log again has put the stamp inside the first cell's quotes.
    const quote = line.text.startsWith('"[') ? '"' : '';
    const match = STAMP.exec(line.text.slice(quote.length));
    yield match
      ? { ...line, text: quote + line.text.slice(quote.length + match[0].length), stamp: match[1] ?? match[2] }
      : line;
  }
}
