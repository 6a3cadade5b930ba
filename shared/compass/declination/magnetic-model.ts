import geomagnetism from 'geomagnetism';
import { times, type Vector3 } from '../../math/rotations.ts';
import { DEG_PER_RAD } from '../../math/series/angles.ts';
import { type Coefficients, readCoefficients } from './coefficients.ts';

export interface MagneticField {
  model: string;
  /** Positive east. */
  declinationDeg: number;
  /** One sigma, from NOAA's error model. */
  declinationSigmaDeg: number;
  horizontalUt: number;
  totalUt: number;
  /** North, east and down. */
  vectorUt: Vector3;
  /** What extrapolating adds to the sigma of each axis. Zero in a model's own years. */
  extrapolationSigmaUt: number;
}

const MODEL_YEARS = 5;
const NT_PER_UT = 1000;
/** The field's rate of change is known to about 20 nT a year, and itself changes by several nT a year. */
const [RATE_SIGMA_NT, CURVE_SIGMA_NT] = [20, 3];
/** An undated log is given the field of this year, as if from that many years away. */
const UNDATED = { year: 2020, yearsOut: 15 };

/** The declination's sigma is the root sum of squares of `floorDeg` and `degNt` over the horizontal field. */
const MODELS = [
  { name: 'WMM2015v2', epoch: 2015, floorDeg: 0.24, degNt: 5432 },
  { name: 'WMM2020', epoch: 2020, floorDeg: 0.26, degNt: 5625 },
  { name: 'WMM2025', epoch: 2025, floorDeg: 0.26, degNt: 5417 },
];

export const MODEL_YEARS_TEXT = `${MODELS[0].epoch} to ${MODELS[MODELS.length - 1].epoch + MODEL_YEARS - 1}`;

/** What is unknown is NaN. */
export interface FieldQuery {
  latDeg: number;
  lonDeg: number;
  heightM: number;
  utcS: number;
  /** The text of a WMM.COF file, which comes first for its own years. */
  magneticModel?: string | null;
  /** For a date that no model covers, the nearest one is carried on in a straight line, with a wider sigma. */
  extrapolates?: boolean;
}

/** The World Magnetic Model at a place and date. Null when either is unknown, or the date is outside its years. */
export function magneticField(query: FieldQuery): MagneticField | null {
  const { latDeg, lonDeg, heightM, utcS, magneticModel = null } = query;
  const year = decimalYear(utcS) || UNDATED.year;
  const covers = ({ epoch }: { epoch: number }): boolean => decimalYear(utcS) >= epoch && year < epoch + MODEL_YEARS;
  const loaded = magneticModel === null ? undefined : [readCoefficients(magneticModel, 'The loaded file')].find(covers);
  const isCovered = loaded || MODELS.some(covers);
  if (Number.isNaN(latDeg + lonDeg) || !(isCovered || query.extrapolates)) return null;
  // A file has no error model. That of the releases so far has hardly changed.
  const model = MODELS.findLast(({ epoch }) => loaded || epoch <= year) ?? MODELS[0];
  const beyondYears = Math.max(model.epoch - year, year - model.epoch - MODEL_YEARS);
  const yearsOut = isCovered ? 0 : Number.isNaN(utcS) ? UNDATED.yearsOut : beyondYears;
  const extrapolationNt = RATE_SIGMA_NT * yearsOut + CURVE_SIGMA_NT * yearsOut ** 2;
  const { x, y, z } = evaluator(model.epoch, year, loaded).point([latDeg, lonDeg, (heightM || 0) / 1000]);
  const horizontalNt = Math.hypot(x, y);
  const sigmaDegNt = Math.hypot(model.degNt, DEG_PER_RAD * extrapolationNt);
  return {
    model: loaded?.name ?? (isCovered ? model.name : `${model.name} extrapolated`),
    declinationDeg: Math.atan2(y, x) * DEG_PER_RAD,
    declinationSigmaDeg: Math.hypot(model.floorDeg, sigmaDegNt / horizontalNt),
    horizontalUt: horizontalNt / NT_PER_UT,
    totalUt: Math.hypot(horizontalNt, z) / NT_PER_UT,
    vectorUt: times([x, y, z], 1 / NT_PER_UT),
    extrapolationSigmaUt: extrapolationNt / NT_PER_UT,
  };
}

/**
 * The package changes model on release dates, weeks before each one's five years end. So it is asked for a date at which
 * it is sure to choose this one, and the coefficients, or a file's, are moved on to the year.
 */
function evaluator(builtInEpoch: number, year: number, loaded?: Coefficients): ReturnType<typeof geomagnetism.model> {
  const anchorYear = builtInEpoch + MODEL_YEARS - 1;
  const builtIn = geomagnetism.model(new Date(Date.UTC(anchorYear, 0)));
  const { epoch, ...given } = loaded ?? { ...(builtIn as unknown as Coefficients), epoch: anchorYear };
  return Object.assign(builtIn, {
    n_max: given.n_max,
    main_field_coeff_g: given.main_field_coeff_g.map((nt, i) => nt + (year - epoch) * given.secular_var_coeff_g[i]),
    main_field_coeff_h: given.main_field_coeff_h.map((nt, i) => nt + (year - epoch) * given.secular_var_coeff_h[i]),
  });
}

function decimalYear(utcS: number): number {
  const year = new Date(utcS * 1000).getUTCFullYear();
  const startMs = Date.UTC(year, 0);
  return year + (utcS * 1000 - startMs) / (Date.UTC(year + 1, 0) - startMs);
}
