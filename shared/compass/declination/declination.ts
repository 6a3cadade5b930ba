import { wrap180Deg } from '../../math/series/angles.ts';
import { biasHoldsDeclination, type Profile } from '../profile/profile.ts';
import type { Remark } from '../profile/remarks.ts';
import type { Declination } from '../profile/results.ts';
import { type FieldQuery, type MagneticField, magneticField } from './magnetic-model.ts';

/** NOAA's blackout and caution zones around the magnetic poles, by horizontal field. */
const BLACKOUT_UT = 2;
const CAUTION_UT = 6;
/** A typed value this far from the model usually has the wrong sign. */
const LARGEST_PLAUSIBLE_MISMATCH_DEG = 3;

interface DeclinationQuery extends FieldQuery {
  typedDeg: number | 'auto';
  headingReference: 'magnetic' | 'true';
  /** As the log states it. */
  variationDeg: number;
  /** The profile in force. It may give the declination, or hold it in its bias already. */
  profile?: Profile | null;
}

type Origin = [appliedDeg: number, origin: Declination['origin'], remark?: Remark | false];

/** The one declination to apply: none to a true heading, else the typed one, the profile's, the model's, or the log's own. */
export function resolveDeclination(query: DeclinationQuery): Declination {
  const field = magneticField(query);
  const [appliedDeg, origin, remark] = chooseOrigin(query, field);
  const { from } = origin;
  return {
    appliedDeg,
    source: from === 'profile' ? 'typed' : from === 'profile-bias' || from === 'nowhere' ? 'unknown' : from,
    origin,
    sigmaDeg: field && from === 'model' ? field.declinationSigmaDeg : Number.NaN,
    modelFieldUt: field?.totalUt ?? Number.NaN,
    remarks: [remark, field && nearPole(field)].filter((each) => !!each),
  };
}

function chooseOrigin(query: DeclinationQuery, field: MagneticField | null): Origin {
  const { typedDeg, variationDeg, latDeg, lonDeg, utcS, profile } = query;
  const needless = typedDeg !== 'auto' && typedDeg !== 0 && ({ kind: 'declination-not-needed', typedDeg } as const);
  if (query.headingReference === 'true') return [0, { from: 'true-heading' }, needless];
  if (profile && biasHoldsDeclination(profile) && typedDeg !== 0)
    return [0, { from: 'profile-bias' }, { kind: 'declination-in-profile', profile: profile.name }];
  const givenDeg = typedDeg === 'auto' ? (profile?.declinationDeg ?? null) : typedDeg;
  if (givenDeg !== null)
    return [givenDeg, { from: typedDeg === 'auto' ? 'profile' : 'typed' }, !!field && unlikeModel(givenDeg, field)];
  if (field) return [field.declinationDeg, { from: 'model', model: field.model, latDeg, lonDeg, utcS }];
  const modelLacks = Number.isNaN(latDeg + lonDeg) ? 'position' : Number.isNaN(utcS) ? 'date' : 'covered-year';
  if (!Number.isNaN(variationDeg)) return [variationDeg, { from: 'log', modelLacks }];
  return [0, { from: 'nowhere' }, { kind: 'declination-unknown', modelLacks }];
}

/** Zero is how one asks for no declination, so it passes. */
function unlikeModel(typedDeg: number, field: MagneticField): Remark | false {
  const mismatchDeg = Math.abs(wrap180Deg(typedDeg - field.declinationDeg));
  if (typedDeg === 0 || mismatchDeg <= LARGEST_PLAUSIBLE_MISMATCH_DEG + 2 * field.declinationSigmaDeg) return false;
  return { kind: 'declination-unlike-model', typedDeg, modelDeg: field.declinationDeg, model: field.model };
}

function nearPole({ horizontalUt }: MagneticField): Remark | false {
  return horizontalUt < CAUTION_UT && { kind: 'near-pole', horizontalUt, unusable: horizontalUt < BLACKOUT_UT };
}
