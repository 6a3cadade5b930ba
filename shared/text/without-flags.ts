/** A sentence names a flag or a command only in a parenthesis, which the window and the report leave out. */
export function withoutFlags(text: string): string {
  return text.replace(/ \((?:--|azimuth [a-z]+)[^()]*\)/g, '');
}
