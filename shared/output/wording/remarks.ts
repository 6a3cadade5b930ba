import { LONGEST_LAG_S } from '../../analysis/evidence/lag-search.ts';
import { MODEL_YEARS_TEXT } from '../../compass/declination/magnetic-model.ts';
import { SECTORS } from '../../compass/profile/coverage.ts';
import type { ModelNeed, Remark } from '../../compass/profile/remarks.ts';
import type { Declination } from '../../compass/profile/results.ts';
import { formatUtc } from '../../gnss/time.ts';

const DRIVE_CIRCLES = 'Drive two slow, full circles on level ground, away from steel.';
const MODEL_LACKS: Record<ModelNeed, string> = {
  position: 'the magnetic model needs a position',
  date: 'the magnetic model needs a date',
  'covered-year': `the built-in magnetic model covers only ${MODEL_YEARS_TEXT}`,
};

export const NOT_APPLIED = {
  'other-heading': 'not applied: it was made for the other kind of heading',
  'other-axes': 'not applied: it was made for other sensor axes',
};

const SENTENCES: { [Kind in Remark['kind']]: (remark: Extract<Remark, { kind: Kind }>) => string } = {
  'declination-not-needed': ({ typedDeg }) =>
    `The heading is already true, so the declination of ${typedDeg}° is not applied.`,
  'declination-unlike-model': ({ typedDeg, model, modelDeg }) =>
    `The declination typed in is ${typedDeg}°, but ${model} gives ${modelDeg.toFixed(2)}° here. East is positive.`,
  'declination-unknown': ({ modelLacks }) =>
    `No declination is applied, so the bias includes it: ${MODEL_LACKS[modelLacks]}, and the log states no variation. Type the declination in (--declination DEG)${modelLacks === 'covered-year' ? ', or load the WMM.COF of those years (--magnetic-model FILE)' : ''}.`,
  'declination-in-profile': ({ profile }) =>
    `The profile "${profile}" was made without a declination, so its bias includes it and none is added. It holds only near where it was made: measure the bias again with a declination.`,
  'near-pole': ({ horizontalUt, unusable }) =>
    `This is near a magnetic pole: the horizontal field is only ${horizontalUt.toFixed(1)} µT, so the compass and the declination ${unusable ? 'are unusable' : 'may be unreliable'}.`,
  'moved-at-rest': () =>
    'The vehicle or the sensor moved during the time taken as rest, so that spread is not the noise of the compass.',
  'constant-at-rest': () =>
    'The heading never changed at rest: its noise is below its resolution, or the device holds its output.',
  'short-rest': ({ durationS }) =>
    `The stationary sigma comes from only ${durationS.toFixed(0)} s at rest, which misses slow drift. Park for some minutes.`,
  'rests-left-out': ({ leftOut, rests }) =>
    `${leftOut} of ${rests} parked stretches are left out of the stationary sigma, because the heading turned.`,
  'rest-assumed': () => 'Nothing shows when the vehicle was parked, so the whole log is taken to be at rest.',
  'rest-untimed': () => 'The log has no times, so its duration and Allan deviation are not known.',
  'no-field-circle': () => `Iron cannot be determined: the field does not trace a circle. ${DRIVE_CIRCLES}`,
  'iron-needs-headings': ({ soft, sectorsCovered }) =>
    `${soft ? 'Soft iron' : 'Iron'} cannot be determined: the drive covers ${sectorsCovered} of ${SECTORS} sectors of heading. ${DRIVE_CIRCLES}`,
  'iron-from-azimuth': () =>
    `The field is too disturbed to trace a circle, so hard iron was fitted to the azimuth. ${DRIVE_CIRCLES}`,
  'iron-no-gain': () =>
    'The fitted iron does not improve the heading, and is not used. Drive two slow, full circles away from steel.',
  'deviation-undetermined': ({ sectorsCovered, tooFewSectors, profileKept }) => {
    const cause = tooFewSectors
      ? `the headings cover ${sectorsCovered} of ${SECTORS} sectors`
      : 'the headings are too unevenly spread or too erratic';
    const effect = profileKept ? "The profile's curve is kept." : 'The bias holds only for the headings driven.';
    return `Deviation cannot be determined: ${cause}. ${effect} Drive a slow, full circle in each direction.`;
  },
  'latency-undetermined': ({ steadyTurnDegps, profileKept }) => {
    const cause =
      steadyTurnDegps === null
        ? `no lag up to ${LONGEST_LAG_S} s stands out, as the drive has too few turns that both devices show`
        : `a steady circle cannot tell lag from bias, and here each 0.1 s of lag moves the bias by ${(steadyTurnDegps / 10).toFixed(1)}°`;
    const effect = profileKept ? " The profile's lag is kept." : '';
    return `The lag cannot be determined: ${cause}.${effect} Drive figures of eight, or turn left and right.`;
  },
  'profile-for-other-heading': ({ profile, madeFor, heading }) =>
    `The profile "${profile}" is ${NOT_APPLIED['other-heading']}. It is for the ${madeFor} heading, and this is the ${heading} heading.`,
  'profile-for-other-axes': ({ profile }) => `The profile "${profile}" is ${NOT_APPLIED['other-axes']}.`,
  'no-field-strength': () => 'The compass gives no field strength, so the limit on it has no effect.',
};

export function remarksText(remarks: Remark[]): string[] {
  return remarks.map((remark) => (SENTENCES[remark.kind] as (remark: Remark) => string)(remark));
}

/** Such as "WMM2025 at 42.34° N, 71.09° W on 2025-11-19". */
export function declinationOriginText({ origin }: Declination): string {
  if (origin.from === 'log') return `the log's own variation, as ${MODEL_LACKS[origin.modelLacks]}`;
  if (origin.from !== 'model') {
    const plain = {
      typed: 'typed in',
      profile: 'from the profile',
      'profile-bias': "none, as the profile's bias includes it",
      'true-heading': 'none, as the heading is already true',
      nowhere: 'unknown',
    };
    return plain[origin.from];
  }
  const { model, latDeg, lonDeg, utcS } = origin;
  const north = `${Math.abs(latDeg).toFixed(2)}° ${latDeg < 0 ? 'S' : 'N'}`;
  const east = `${Math.abs(lonDeg).toFixed(2)}° ${lonDeg < 0 ? 'W' : 'E'}`;
  return `${model} at ${north}, ${east} on ${formatUtc(utcS).slice(0, 10)}`;
}
