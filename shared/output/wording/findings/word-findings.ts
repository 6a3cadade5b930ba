import type { Doubt, Refined } from '../../../analysis/types/analysis.ts';
import type { Cause, Finding, FindingKind } from '../../../analysis/types/finding.ts';
import { degText, KIND_NAMES, kindsText, percentText, type Style } from '../phrases.ts';
import { capitalised, uncapitalised } from '../table.ts';
import { actionFlags } from './actions.ts';
import { FINDING_WORDS } from './finding-words.ts';

/** What to drive to tell two causes apart. The first entry that holds both applies. */
const TELLING_APART: [FindingKind[], string][] = [
  [['latency', 'lever-arm'], 'take the same turns slowly and fast'],
  [['latency', 'clock-offset'], 'log both devices on one clock'],
  [['deviation', 'lever-arm', 'latency'], 'drive circles both ways, and straight legs between them'],
  [['deviation', 'leeway'], 'swing again in a calm with the wind logged, or against a true heading from two antennas'],
  [['deviation', 'current'], 'make full circles at a steady throttle, best in still water or air'],
  [
    ['compass-noise', 'current', 'drift', 'mount-moved'],
    'repeat it in still water and calm air, with some minutes at rest',
  ],
  [['compass-noise', 'moves-sideways'], 'fix the sensor to a vehicle'],
  [['gnss-noise', 'compass-noise'], 'drive straight legs at clearly different speeds'],
  [['gnss-noise', 'frozen-compass'], 'drive on through more turns'],
  [['profile-misfit', 'mount-moved'], "check the mount against the profile's notes"],
];
const ON_LAND = 'drive for longer, and stand still for a few minutes';
const OTHERWISE = 'drive full circles both ways, at the start and again at the end';

/** A remedy's first clause is what to do, and may lead a headline by itself. */
const END_OF_FIRST_CLAUSE = /, (?:and|or|with|which|that|if|on|give) |[.:] | \(/;

function tellingApart(kind: FindingKind, rival: FindingKind): string {
  if ([kind, rival].every((each) => each === 'drift' || each === 'mount-moved')) return ON_LAND;
  return TELLING_APART.find(([pair]) => pair.includes(kind) && pair.includes(rival))?.[1] ?? OTHERWISE;
}

/** A remedy ends in its flags, in a parenthesis that `withoutFlags` removes. */
export function wordFindings(causes: Cause[], style: Style): Finding[] {
  return causes.map((cause) => {
    const { title, message, remedy } = FINDING_WORDS[cause.kind](cause, style);
    const { kind, severity, ...data } = cause;
    const flags = cause.actions.map(actionFlags).join(', or ');
    const shares = cause.actions.flatMap(({ leavesOutShare }) => leavesOutShare ?? []).map(percentText);
    const cost = shares.length > 0 ? `, which drops ${shares.join(' or ')} of the pairs` : '';
    const rivals = cause.alternatives.filter((each) => each !== 'one-heading');
    const test = rivals.length > 0 ? `To tell which it is, ${tellingApart(kind, rivals[0])}. ` : '';
    return {
      kind,
      severity,
      title,
      message: `${message}${rivals.length > 0 ? ` This drive cannot tell that from ${kindsText(rivals, 'or')}.` : ''}`,
      remedy: `${test}${remedy}${cost}${flags && ` (${flags})`}.`,
      todo: rivals.length > 0 ? capitalised(tellingApart(kind, rivals[0])) : remedy.split(END_OF_FIRST_CLAUSE)[0],
      ...data,
    };
  });
}

export function wordDoubt(doubt: Doubt): Refined['doubts'][number] {
  const { cause, sizeDeg, shown } = doubt;
  return {
    ...doubt,
    message: shown
      ? `The calibration is a mean over a drive with ${KIND_NAMES[cause]}, and is about ${degText(sizeDeg)} RMS off at any one time.`
      : `The drive cannot rule out ${KIND_NAMES[cause]}, which would change the calibration by up to ${degText(sizeDeg)} RMS.`,
    remedy: `To settle it, ${shown ? 'put that right and drive again' : tellingApart('deviation', cause)}.`,
  };
}

/** What every view of a calibration says of its doubts. Null when it has none. */
export function doubtsText(fit: Pick<Refined, 'doubts'> | null): string | null {
  const [first, ...others] = fit?.doubts ?? [];
  if (!first) return null;
  const causes = others.map(({ cause }) => cause);
  const more = others.length > 0 ? ` Nor can it rule out ${kindsText(causes, 'or')}.` : '';
  return `In doubt: ${uncapitalised(first.message)}${more} ${first.remedy}`;
}
