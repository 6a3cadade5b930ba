/** Far beyond a table of a thousand columns. */
export const LONGEST_LINE_CHARACTERS = 1_000_000;

export interface TextLine {
  /** Empty if the line is too long. */
  text: string;
  length: number;
  /** False for a last line that may have been cut off. */
  ended: boolean;
}

/** The lines of UTF-8 text with any line ending, in bounded memory. */
export function* textLines(chunks: Iterable<Uint8Array>): Generator<TextLine> {
  const decoder = new TextDecoder();
  let pending = '';
  let pendingLength = 0;
  let afterReturn = false;
  for (const chunk of chunks) {
    const text = decoder.decode(chunk, { stream: true });
    if (text === '') continue;
    const pieces = (afterReturn && text[0] === '\n' ? text.slice(1) : text).split(/\r\n?|\n/);
    afterReturn = text.endsWith('\r');
    for (let i = 0; i < pieces.length; i++) {
      pendingLength += pieces[i].length;
      pending = pendingLength > LONGEST_LINE_CHARACTERS ? '' : pending + pieces[i];
      if (i === pieces.length - 1) break;
      yield { text: pending, length: pendingLength, ended: true };
      pending = '';
      pendingLength = 0;
    }
  }
  // A logger that loses power leaves zeros where the rest of its last block would be.
  const zerosFrom = pending.indexOf('\0');
  if (pendingLength > 0)
    yield { text: zerosFrom < 0 ? pending : pending.slice(0, zerosFrom), length: pendingLength, ended: false };
}
