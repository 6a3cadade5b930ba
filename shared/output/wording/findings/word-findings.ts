import type { Cause, Finding, FindingKind } from '../../../analysis/types/finding.ts';
import type { SpeedUnitName } from '../../../math/series/speed-units.ts';
import { ABOUT_COMPASS } from './about-compass.ts';
import { ABOUT_DATA } from './about-data.ts';
import { ABOUT_MOTION } from './about-motion.ts';
import { ABOUT_SET_UP } from './about-set-up.ts';
import { actionFlags } from './actions.ts';
import { KIND_NAMES, type Wording } from './phrases.ts';

const WORDINGS: Record<FindingKind, Wording> = { ...ABOUT_DATA, ...ABOUT_SET_UP, ...ABOUT_COMPASS, ...ABOUT_MOTION };

/** What to drive to tell two causes apart. The first entry that holds both applies. */
const TELLING_APART: [FindingKind[], string][] = [
  [['latency', 'lever-arm'], 'take the same turns slowly and fast'],
  [['latency', 'clock-offset'], 'log both devices on one clock'],
  [['deviation', 'current'], 'drive full circles at two clearly different speeds'],
  [['gnss-noise', 'compass-noise'], 'drive straight legs at clearly different speeds'],
  [['gnss-noise', 'frozen-compass'], 'drive on through more turns'],
  [['profile-misfit', 'mount-moved'], "check the mount against the profile's notes"],
  [['drift', 'mount-moved'], 'drive for longer, and stand still for a few minutes'],
];
const OTHERWISE = 'drive full circles both ways, at the start and again at the end';

/** A remedy ends in its flags, in a parenthesis that `withoutFlags` removes. */
export function wordFindings(causes: Cause[], unit: SpeedUnitName): Finding[] {
  return causes.map((cause) => {
    const { title, message, remedy } = WORDINGS[cause.kind](cause, unit);
    const flags = cause.actions.map(actionFlags).join(', or ');
    const rivals = cause.alternatives.filter((kind) => kind !== 'one-heading');
    const named = rivals.map((kind) => KIND_NAMES[kind]).join(' or ');
    const test =
      TELLING_APART.find(([pair]) => pair.includes(cause.kind) && pair.includes(rivals[0]))?.[1] ?? OTHERWISE;
    const { kind, severity, ...data } = cause;
    return {
      kind,
      severity,
      title,
      message: rivals.length > 0 ? `${message} This drive cannot tell that from ${named}.` : message,
      remedy: `${rivals.length > 0 ? `To tell which it is, ${test}. ` : ''}${flags ? `${remedy.slice(0, -1)} (${flags}).` : remedy}`,
      ...data,
    };
  });
}
