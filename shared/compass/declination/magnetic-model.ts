import geomagnetism from 'geomagnetism';
import { DAY_S } from '../../gnss/time.ts';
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

/**
 * The World Magnetic Model at a place and date. Null when either is unknown, or the date is outside its years.
 * `loaded` is the text of a WMM.COF file, which comes first for its own years.
 */
export function magneticField(
  latDeg: number,
  lonDeg: number,
  heightM: number,
  utcS: number,
  loaded: string | null = null,
): MagneticField | null {
  const year = decimalYear(utcS);
  const covers = ({ epoch }: { epoch: number }): boolean => year >= epoch && year < epoch + MODEL_YEARS;
  const coefficients = loaded === null ? undefined : [readCoefficients(loaded, 'The loaded file')].find(covers);
  // The file has no error model. That of the releases so far has hardly changed.
  const model = coefficients ? { ...MODELS[MODELS.length - 1], name: coefficients.name } : MODELS.find(covers);
  if (!model || Number.isNaN(latDeg + lonDeg)) return null;
  const place = [latDeg, lonDeg, (heightM || 0) / 1000];
  return fieldOf(
    model,
    coefficients ? loadedFieldNt(coefficients, place, year) : builtInFieldNt(model.epoch, place, year),
  );
}

/** For a date that no model covers: the nearest one carried on in a straight line, with a wider sigma. */
export function extrapolatedField(latDeg: number, lonDeg: number, heightM: number, utcS: number): MagneticField | null {
  if (Number.isNaN(latDeg + lonDeg)) return null;
  const year = decimalYear(utcS) || UNDATED.year;
  const model = MODELS.findLast(({ epoch }) => epoch <= year) ?? MODELS[0];
  const yearsOut = Number.isNaN(utcS)
    ? UNDATED.yearsOut
    : Math.max(0, model.epoch - year, year - model.epoch - MODEL_YEARS);
  const fieldNt = builtInFieldNt(model.epoch, [latDeg, lonDeg, (heightM || 0) / 1000], year);
  const name = `${model.name} extrapolated`;
  return fieldOf({ ...model, name }, fieldNt, RATE_SIGMA_NT * yearsOut + CURVE_SIGMA_NT * yearsOut ** 2);
}

function fieldOf(model: (typeof MODELS)[number], fieldNt: number[], extrapolationNt = 0): MagneticField {
  const [northNt, eastNt, downNt] = fieldNt;
  const horizontalNt = Math.hypot(northNt, eastNt);
  return {
    model: model.name,
    declinationDeg: Math.atan2(eastNt, northNt) * DEG_PER_RAD,
    declinationSigmaDeg: Math.hypot(
      model.floorDeg,
      model.degNt / horizontalNt,
      (DEG_PER_RAD * extrapolationNt) / horizontalNt,
    ),
    horizontalUt: horizontalNt / NT_PER_UT,
    totalUt: Math.hypot(horizontalNt, downNt) / NT_PER_UT,
    vectorUt: times(fieldNt, 1 / NT_PER_UT),
    extrapolationSigmaUt: extrapolationNt / NT_PER_UT,
  };
}

/**
 * The package changes model on release dates, weeks before each one's five years end. A model is linear in time, so
 * two dates at which the package is sure to choose it give it exactly for any other.
 */
function builtInFieldNt(epoch: number, place: number[], year: number): number[] {
  const anchorYear = epoch + MODEL_YEARS - 1;
  const [first, second] = [0, 0.5].map((years) =>
    geomagnetism.model(new Date(Date.UTC(anchorYear, 0) + years * 365 * DAY_S * 1000)).point(place),
  );
  return (['x', 'y', 'z'] as const).map((axis) => first[axis] + 2 * (year - anchorYear) * (second[axis] - first[axis]));
}

/** The package evaluates whichever coefficients a model of its own holds. */
function loadedFieldNt(
  { epoch, degree, g, h, gPerYear, hPerYear }: Coefficients,
  place: number[],
  year: number,
): number[] {
  const model = Object.assign(geomagnetism.model(new Date(Date.UTC(MODELS[0].epoch, 6))), {
    n_max: degree,
    main_field_coeff_g: g.map((valueNt, i) => valueNt + (year - epoch) * gPerYear[i]),
    main_field_coeff_h: h.map((valueNt, i) => valueNt + (year - epoch) * hPerYear[i]),
  });
  const { x, y, z } = model.point(place);
  return [x, y, z];
}

function decimalYear(utcS: number): number {
  const year = new Date(utcS * 1000).getUTCFullYear();
  const startMs = Date.UTC(year, 0);
  return year + (utcS * 1000 - startMs) / (Date.UTC(year + 1, 0) - startMs);
}
