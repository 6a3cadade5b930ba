import { wrap360Deg } from '../../../math/series/angles.ts';
import type { ReadingValues } from '../../../model/readings.ts';
import type { Sentence } from './sentence.ts';

const MPS_PER_UNIT: Record<string, number> = { N: 1852 / 3600, M: 1, K: 1 / 3.6, S: 0.44704 };
/** The standard leaves a transducer's name to its maker. */
const ROLL_TRANSDUCER = /roll|heel/i;

/** The first that is known of the speeds in these fields, each of which has its unit in the next. */
function speedMps(sentence: Sentence, ...fields: number[]): number {
  for (const field of fields) {
    const value = sentence.optional(field, -1000, 1000) * MPS_PER_UNIT[sentence.text(field + 1)];
    if (!Number.isNaN(value)) return value;
  }
  return Number.NaN;
}

const angleDeg = (sentence: Sentence, field: number): number => wrap360Deg(sentence.optional(field, -180, 360));

/** Up to 180°, to the left or right of the bow. */
function sidedAngleDeg(sentence: Sentence): number {
  return wrap360Deg(sentence.optional(1, 0, 180) * ({ L: -1, R: 1 }[sentence.text(2)] ?? Number.NaN));
}

function relativeWind(sentence: Sentence): ReadingValues {
  if (sentence.text(5) === 'V') return {};
  const [offBowDeg, windMps, reference] = [angleDeg(sentence, 1), speedMps(sentence, 3), sentence.text(2)];
  if (reference === 'T') return { trueWindAngleDeg: offBowDeg, windMps };
  return reference === 'R' ? { apparentWindAngleDeg: offBowDeg, apparentWindMps: windMps } : {};
}

/** Any number of transducers, each as its type, value, unit and name. */
function transducers(sentence: Sentence): ReadingValues {
  for (let field = 1; field + 3 < sentence.fieldCount; field += 4) {
    const isAngle = sentence.text(field) === 'A' && /^D?$/.test(sentence.text(field + 2));
    if (isAngle && ROLL_TRANSDUCER.test(sentence.text(field + 3)))
      return { rollDeg: sentence.optional(field + 1, -180, 180) };
  }
  return {};
}

/** A boat's instruments in NMEA 0183, by sentence type. */
export const INSTRUMENT_SENTENCES: Record<string, (sentence: Sentence) => ReadingValues> = {
  VHW: (s) => ({ waterSpeedMps: speedMps(s, 5, 7) }),
  VBW: (s) => (s.text(3) === 'V' ? {} : { waterSpeedMps: s.optional(1, -200, 200) * MPS_PER_UNIT.N }),
  MWD: (s) => ({ windFromDeg: angleDeg(s, 1), windMps: speedMps(s, 5, 7) }),
  MDA: (s) => ({ windFromDeg: angleDeg(s, 13), windMps: speedMps(s, 17, 19) }),
  MWV: relativeWind,
  VWR: (s) => ({ apparentWindAngleDeg: sidedAngleDeg(s), apparentWindMps: speedMps(s, 3, 5, 7) }),
  VWT: (s) => ({ trueWindAngleDeg: sidedAngleDeg(s), windMps: speedMps(s, 3, 5, 7) }),
  XDR: transducers,
};
