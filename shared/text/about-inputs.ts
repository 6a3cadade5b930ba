const MOST_NAMED = 3;

/** One file's name leads a message. Of several, the cause leads, and a few of their names follow without their folders. */
export function aboutInputs(names: string[], sentence: string): string {
  if (names.length === 1) return `${names[0]}: ${sentence}`;
  const short = names.slice(0, MOST_NAMED).map((name) => name.replace(/.*[\\/]/, ''));
  const more = names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : '';
  return `${sentence.charAt(0).toUpperCase()}${sentence.slice(1)} Read from ${short.join(', ')}${more}.`;
}
