import { formatUtc } from '../../gnss/time.ts';
import { wrap180Deg } from '../../series/angles.ts';
import type { Declination } from '../terms/results.ts';
import { type MagneticField, MODEL_YEARS_TEXT, magneticField } from './magnetic-model.ts';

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
}

type Origin = Pick<Declination, 'appliedDeg' | 'source' | 'description'> & { warning?: string | false };

/** The one declination to apply: none to a true heading, else the typed one, the model's, or the log's own. */
export function resolveDeclination(query: DeclinationQuery): Declination {
  const field = magneticField(query.latDeg, query.lonDeg, query.heightM, query.utcS);
  const { warning, ...origin } = chooseOrigin(query, field);
  return {
    ...origin,
    sigmaDeg: field && origin.source === 'model' ? field.declinationSigmaDeg : Number.NaN,
    modelFieldUt: field?.totalUt ?? Number.NaN,
    warnings: [warning, field && poleWarning(field)].filter((text) => typeof text === 'string'),
  };
}

function chooseOrigin(query: DeclinationQuery, field: MagneticField | null): Origin {
  const { typedDeg, variationDeg } = query;
  if (query.headingReference === 'true') {
    const warning =
      typedDeg !== 'auto' &&
      typedDeg !== 0 &&
      `The heading is already true, so the declination of ${typedDeg}° is not applied.`;
    return { appliedDeg: 0, source: 'true-heading', description: 'none, as the heading is already true', warning };
  }
  if (typedDeg !== 'auto') {
    const warning = field !== null && mismatchWarning(typedDeg, field);
    return { appliedDeg: typedDeg, source: 'typed', description: 'typed in', warning };
  }
  if (field) {
    const description = `${field.model} at ${placeText(query)} on ${formatUtc(query.utcS).slice(0, 10)}`;
    return { appliedDeg: field.declinationDeg, source: 'model', description };
  }
  const reason = whyNoModel(query);
  if (!Number.isNaN(variationDeg)) {
    return { appliedDeg: variationDeg, source: 'log', description: `the log's own variation, as ${reason}` };
  }
  const warning = `No declination is applied, so the bias includes it: ${reason}, and the log states no variation. Type the declination in.`;
  return { appliedDeg: 0, source: 'unknown', description: 'unknown', warning };
}

function whyNoModel({ latDeg, lonDeg, utcS }: DeclinationQuery): string {
  if (Number.isNaN(latDeg + lonDeg)) return 'the magnetic model needs a position';
  return Number.isNaN(utcS) ? 'the magnetic model needs a date' : `the magnetic model covers only ${MODEL_YEARS_TEXT}`;
}

/** Zero is how one asks for no declination, so it passes. */
function mismatchWarning(typedDeg: number, field: MagneticField): string | false {
  const mismatchDeg = Math.abs(wrap180Deg(typedDeg - field.declinationDeg));
  if (typedDeg === 0 || mismatchDeg <= LARGEST_PLAUSIBLE_MISMATCH_DEG + 2 * field.declinationSigmaDeg) return false;
  return `The declination typed in is ${typedDeg}°, but ${field.model} gives ${field.declinationDeg.toFixed(2)}° here. East is positive.`;
}

function poleWarning({ horizontalUt }: MagneticField): string | false {
  if (horizontalUt >= CAUTION_UT) return false;
  const effect = horizontalUt < BLACKOUT_UT ? 'are unusable' : 'may be unreliable';
  return `This is near a magnetic pole: the horizontal field is only ${horizontalUt.toFixed(1)} µT, so the compass and the declination ${effect}.`;
}

function placeText({ latDeg, lonDeg }: DeclinationQuery): string {
  const north = `${Math.abs(latDeg).toFixed(2)}° ${latDeg < 0 ? 'S' : 'N'}`;
  return `${north}, ${Math.abs(lonDeg).toFixed(2)}° ${lonDeg < 0 ? 'W' : 'E'}`;
}
