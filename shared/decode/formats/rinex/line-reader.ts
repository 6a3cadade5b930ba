/** Reads what follows the first line of one RINEX file. */
export interface LineReader {
  header(line: string): void;
  body(line: string): void;
  finish(): void;
}

export const DAMAGED_RECORD = 'damaged RINEX record';

const LABEL_COLUMN = 60;

/** A name in UTF-8 can push the label to the right of its column. */
export function hasLabel(line: string, label: string): boolean {
  return line.includes(label, LABEL_COLUMN);
}
