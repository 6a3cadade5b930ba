const BYTES_PER_ROW = 16;
const UNPRINTABLE = /[^\x20-\x7e]/g;

function printable(text: string): string {
  return text.replace(UNPRINTABLE, '·');
}

function latin1(bytes: Uint8Array): string {
  return new TextDecoder('latin1').decode(bytes);
}

export function textLines(bytes: Uint8Array): string[] {
  return latin1(bytes)
    .split(/[\r\n]+/)
    .filter((line) => line !== '')
    .map(printable);
}

export function hexText(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join(' ');
}

/** Rows start at multiples of 16 in the whole stream, so a byte keeps its place as more arrive. */
export function hexLines(bytes: Uint8Array, totalBytes: number): string[] {
  const firstOffset = totalBytes - bytes.length;
  const lines: string[] = [];
  for (let i = (BYTES_PER_ROW - (firstOffset % BYTES_PER_ROW)) % BYTES_PER_ROW; i < bytes.length; i += BYTES_PER_ROW) {
    const row = bytes.subarray(i, i + BYTES_PER_ROW);
    const offset = (firstOffset + i).toString(16).padStart(8, '0');
    lines.push(`${offset}  ${hexText(row).padEnd(3 * BYTES_PER_ROW)} ${printable(latin1(row))}`);
  }
  return lines;
}
