import { DEG_PER_RAD } from '../../../math/series/angles.ts';

/** A number on a line of text, with the words since the number before it and a unit right after it. */
export interface LabelledNumber {
  label: string;
  value: number;
  unit: string;
}

const NUMBER =
  /(?<![\w.])([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)(?:\s*(Â?°|deg(?:rees?)?|rad(?:ians?)?|(?:u|Â?µ)T)(?![a-z]|\s*[:=]))?/gi;
const HEADING_WORD = /head|hdg|azimuth|bearing|compass|yaw|^deg|^rad|\bangle$/i;
const OTHER_SENSOR = /acc|gyr|grav|euler|orient/i;
const DECIMAL_COMMA_AT_END = /^([^\d,]*[a-z][^\d,]*\d+),(\d+\D*)$/i;

/** The numbers on a line, in the order that a heading field counts them. */
export function labelledNumbers(line: string): LabelledNumber[] {
  const text = line.replace(DECIMAL_COMMA_AT_END, '$1.$2');
  let labelStart = 0;
  return [...text.matchAll(NUMBER)].map((match) => {
    const label = text.slice(labelStart, match.index).replace(/^[\s,;|"'{[(]+|[\s:="'([]+$/g, '');
    labelStart = match.index + match[0].length;
    return { label, value: Number(match[1]), unit: match[2] ?? '' };
  });
}

export function asDegrees({ label, value, unit }: LabelledNumber): number {
  return /rad/i.test(unit) || /\brad/i.test(label) ? value * DEG_PER_RAD : value;
}

/** Sketches often print the heading twice, in radians and then in degrees, so the last or the marked one counts. */
export function findHeading(numbers: LabelledNumber[]): LabelledNumber | undefined {
  if (numbers.length === 1 && numbers[0].label === '') return numbers[0];
  const named = numbers.filter(({ label }) => label.length < 40 && HEADING_WORD.test(label));
  const marked = named.find(({ label, unit }) => /deg|°/i.test(label + unit));
  const last = named.at(-1);
  const next = last && numbers[numbers.indexOf(last) + 1];
  return marked ?? (next && next.label === '' && /deg|°/i.test(next.unit) && /rad/i.test(last.unit) ? next : last);
}

/** Three bare numbers, three after a word such as "Mag", or three labelled x, y and z. */
export function findField(numbers: LabelledNumber[]): LabelledNumber[] | undefined {
  for (let i = 0; i + 3 <= numbers.length; i++) {
    const three = numbers.slice(i, i + 3);
    const [x, y, z] = three.map(({ label }) => label);
    const lettered = /x$/i.test(x) && /y$/i.test(y) && /z$/i.test(z) && !/^[ag]_?x$/i.test(x);
    const bare = y === '' && z === '' && (x === '' ? numbers.length === 3 : /mag|field|raw/i.test(x));
    if ((lettered || bare) && !OTHER_SENSOR.test(x)) return three;
  }
  return undefined;
}
