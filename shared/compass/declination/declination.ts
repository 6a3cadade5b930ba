import { wrap180Deg } from '../../math/series/angles.ts';
import { biasHoldsDeclination, type Profile } from '../profile/profile.ts';
import type { Remark } from '../profile/remarks.ts';
import type { Declination } from '../profile/results.ts';
import { extrapolatedField, type MagneticField, magneticField } from './magnetic-model.ts';

/** NOAA's blackout and caution zones around the magnetic poles, by horizontal field. */
const BLACKOUT_UT = 2;
const CAUTION_UT = 6;
/** A typed value this far from the model usually has the wrong sign. */
const LARGEST_PLAUSIBLE_MISMATCH_DEG = 3;

/** What is unknown is NaN. */
export interface DeclinationQuery {
  typedDeg: number | 'auto';
  headingReference: 'magnetic' | 'true';
  latDeg: number;
  lonDeg: number;
  heightM: number;
  utcS: number;
  /** As the log states it. */
  variationDeg: number;
  /** The profile in force. It may give the declination, or hold it in its bias already. */
  profile?: Profile | null;
  /** The text of a WMM.COF file. */
  magneticModel?: string | null;
  /** Carries the model beyond its years, as a three-axis fit does. */
  extrapolates?: boolean;
}

type Origin = Pick<Declination, 'appliedDeg' | 'source' | 'origin'> & { remark?: Remark | false };

/** The one declination to apply: none to a true heading, else the typed one, the profile's, the model's, or the log's own. */
export function resolveDeclination(query: DeclinationQuery): Declination {
  const where = [query.latDeg, query.lonDeg, query.heightM, query.utcS] as const;
  const field =
    magneticField(...where, query.magneticModel) ?? (query.extrapolates ? extrapolatedField(...where) : null);
  const { remark, ...origin } = chooseOrigin(query, field);
  return {
    ...origin,
    sigmaDeg: field && origin.source === 'model' ? field.declinationSigmaDeg : Number.NaN,
    modelFieldUt: field?.totalUt ?? Number.NaN,
    remarks: [remark, field && nearPole(field)].filter((each) => !!each),
  };
}

function chooseOrigin(query: DeclinationQuery, field: MagneticField | null): Origin {
  const { typedDeg, variationDeg, latDeg, lonDeg, utcS, profile } = query;
  if (query.headingReference === 'true') {
    const remark = typedDeg !== 'auto' && typedDeg !== 0 && ({ kind: 'declination-not-needed', typedDeg } as const);
    return { appliedDeg: 0, source: 'true-heading', origin: { from: 'true-heading' }, remark };
  }
  if (profile && biasHoldsDeclination(profile) && typedDeg !== 0) {
    const remark = { kind: 'declination-in-profile', profile: profile.name } as const;
    return { appliedDeg: 0, source: 'unknown', origin: { from: 'profile-bias' }, remark };
  }
  const givenDeg = typedDeg === 'auto' ? (profile?.declinationDeg ?? null) : typedDeg;
  if (givenDeg !== null) {
    const remark = field !== null && unlikeModel(givenDeg, field);
    return {
      appliedDeg: givenDeg,
      source: 'typed',
      origin: { from: typedDeg === 'auto' ? 'profile' : 'typed' },
      remark,
    };
  }
  if (field) {
    const origin = { from: 'model', model: field.model, latDeg, lonDeg, utcS } as const;
    return { appliedDeg: field.declinationDeg, source: 'model', origin };
  }
  const modelLacks = Number.isNaN(latDeg + lonDeg) ? 'position' : Number.isNaN(utcS) ? 'date' : 'covered-year';
  if (!Number.isNaN(variationDeg))
    return { appliedDeg: variationDeg, source: 'log', origin: { from: 'log', modelLacks } };
  const remark = { kind: 'declination-unknown', modelLacks } as const;
  return { appliedDeg: 0, source: 'unknown', origin: { from: 'nowhere' }, remark };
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
