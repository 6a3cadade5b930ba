/** Words so long that one wrong, missing, spare or swapped letter leaves no doubt. */
const LONG_WORDS = ['latitude', 'longitude', 'altitude', 'velocity', 'satellites', 'timestamp', 'magnetic', 'azimuth'];
/** One letter from one of those, and right as they are. */
const OTHER_WORDS = new Set(['attitude', 'aptitude', 'satellite', 'timestamps', 'azimut', 'velocita']);
const SLIPS: Record<string, string> = {
  ...{ headding: 'heading', heding: 'heading', haeding: 'heading', baring: 'bearing', bering: 'bearing' },
  ...{ compas: 'compass', sattelites: 'satellites', longditude: 'longitude', logitute: 'longitude' },
};

export function respelled(word: string): string {
  if (Object.hasOwn(SLIPS, word)) return SLIPS[word];
  if (OTHER_WORDS.has(word) || LONG_WORDS.includes(word)) return word;
  return LONG_WORDS.find((known) => isOneSlipFrom(word, known)) ?? word;
}

function isOneSlipFrom(word: string, known: string): boolean {
  let at = 0;
  while (at < word.length && word[at] === known[at]) at++;
  if (at === 0) return false;
  const restMatches = (skipped: number, knownSkipped: number): boolean =>
    word.slice(at + skipped) === known.slice(at + knownSkipped);
  const swapped = word[at] === known[at + 1] && word[at + 1] === known[at] && restMatches(2, 2);
  return swapped || restMatches(1, 1) || restMatches(1, 0) || restMatches(0, 1);
}
