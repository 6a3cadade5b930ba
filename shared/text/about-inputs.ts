const MOST_NAMED = 3;

/** One file's name leads a message. Of several, the cause leads, and a few of their names follow without their folders. */
export function aboutInputs(names: string[], sentence: string): string {
  if (names.length === 1) return `${names[0]}: ${sentence}`;
  const short = names.map((name) => name.replace(/.*[\\/]/, ''));
  return `${sentence.charAt(0).toUpperCase()}${sentence.slice(1)} Read from ${listed(short, MOST_NAMED)}.`;
}

/** The first few, and a count of the rest. */
export function listed(names: string[], most: number): string {
  return names.slice(0, most).join(', ') + (names.length > most ? ` and ${names.length - most} more` : '');
}
