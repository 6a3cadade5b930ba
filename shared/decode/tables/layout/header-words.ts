/** A header taken apart, whether it was written `GPS Speed (km/h)`, `gps_speed_kmh` or `gpsSpeedKmh`. */
export interface HeaderWords {
  /** In lower case, without the unit, with a space between them. */
  words: string;
  /** As the quantities name it, or undefined. */
  unit: string | undefined;
}

/** Tried in this order on the words, so that `m s` is found before `m`. Single letters count only at the end. */
const UNIT_SPELLINGS: [unit: string, spelling: string][] = [
  ['m/s2', '(m s|mps|ms|m sec) (2|s)|mss'],
  ['deg/s', '(deg|degrees?) (per )?(s|sec|second)|dps|degps'],
  ['rad/s', '(rad|radians?) (per )?(s|sec|second)|radps'],
  ['km/h', 'km (per )?hr?|kmh|kph|kmph|kilomet(er|re)s per hour'],
  ['cm/s', 'cm (per )?s|cmps|cms'],
  ['mm/s', 'mm (per )?s|mmps|mms'],
  ['ft/s', '(ft|feet) (per )?(s|sec|second)|ftps'],
  ['m/s', 'm (per )?(s|sec)|mps|ms 1|met(er|re)s? (per )?sec(ond)?'],
  ['knots', 'knots?|kts?|kn|knoten|noeuds|nudos'],
  ['mph', 'mph|mi h|miles per hour'],
  ['deg*1e7', '(deg )?(1 )?e 7'],
  ['semicircles', 'semicircles'],
  ['cdeg', 'cdeg|centideg(rees)?'],
  ['deg', 'deg|degs|degrees?|grad'],
  ['rad', 'rad|rads|radians?'],
  ['uT', 'ut|u t|micro ?t(esla)?s?'],
  ['nT', 'nt|(?<= )n t$|nano ?teslas?'],
  ['mT', 'mt|(?<= )m t$|milli ?teslas?'],
  ['mgauss', 'm ?gauss|milli ?gauss|mga|mg|(?<= )m g$'],
  ['gauss', 'gauss|ga|(?<= )gs?$'],
  ['T', 'teslas?|(?<= )t$'],
  ['counts', 'counts|lsb'],
  ['ns', 'ns|nsecs?|nano ?(s|secs?|seconds?)'],
  ['us', 'us|usecs?|micro ?(s|secs?|seconds?)'],
  ['ms', 'ms|msecs?|milli ?(s|secs?|seconds?)'],
  ['s', 'secs?|seconds?|(?<= )s$'],
  ['min', 'minutes|(?<= )min$'],
  ['ft', 'ft|feet'],
  ['km', 'km'],
  ['cm', 'cm'],
  ['mm', '(?<!(hh|yyyy|yy|dd) )mm$'],
  ['m', 'met(er|re)s?|(?<= )m$'],
];
const UNIT_PATTERNS = UNIT_SPELLINGS.map(([unit, spelling]) => ({ unit, pattern: new RegExp(`\\b(${spelling})\\b`) }));
const LONGEST_HEADER_CHARACTERS = 200;

export function headerWords(header: string): HeaderWords {
  const words = splitWords(header);
  for (const { unit, pattern } of UNIT_PATTERNS) {
    if (pattern.test(words)) return { words: words.replace(pattern, '').replace(/ +/g, ' ').trim(), unit };
  }
  return { words, unit: undefined };
}

/** The unit that a cell names, such as one in a row of units. */
export function unitNamed(text: string): string | undefined {
  return headerWords(`value ${text}`).unit;
}

/** In lower case, with a space between them and the usual slips put right. */
export function splitWords(header: string): string {
  const words = header
    .slice(0, LONGEST_HEADER_CHARACTERS)
    .replace(/[°º]/g, ' deg ')
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replaceAll('μ', 'u')
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .replace(/(\p{Lu})(\p{Lu}\p{Ll}{2})/gu, '$1 $2')
    .replace(/(\p{L})(\d)|(\d)(?=\p{L})/gu, '$1$3 $2')
    .replace(/(\d)(\p{L})/gu, '$1 $2')
    .toLowerCase()
    .replace(/[^\p{L}\d]+/gu, ' ')
    .trim();
  return words.replace(/[a-z]{6,}/g, respelled);
}

/** Words so long that one wrong, missing, spare or swapped letter leaves no doubt. */
const LONG_WORDS = ['latitude', 'longitude', 'altitude', 'velocity', 'satellites', 'timestamp', 'magnetic', 'azimuth'];
/** One letter from one of those, and right as they are. */
const OTHER_WORDS = new Set(['attitude', 'aptitude', 'satellite', 'timestamps', 'azimut', 'velocita']);
const SLIPS: Record<string, string> = {
  ...{ headding: 'heading', heding: 'heading', haeding: 'heading', baring: 'bearing', bering: 'bearing' },
  ...{ compas: 'compass', sattelites: 'satellites', longditude: 'longitude', logitute: 'longitude' },
};

function respelled(word: string): string {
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
