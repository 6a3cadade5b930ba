import { type CompassSentence, MAGNETIC_HEADING_ONLY } from './compass-sentence.ts';

/** As in GGA. */
const FIXED_AMBIGUITIES = 4;

/** What Unicore's dual-antenna receivers send beside their NMEA fixes. */
export const UNICORE_HPR: CompassSentence = {
  address: /^G[NP]HPR$/,
  kind: 'Unicore HPR',
  fieldNames: ['time', 'heading', 'pitch', 'roll', 'quality', 'satellites', 'age', 'station'],
  source: { ...MAGNETIC_HEADING_ONLY, headingReference: 'true', kind: 'dual-antenna' },
  read(sentence, sample) {
    sentence.expectFields(5, 8);
    if (sentence.number(5) === FIXED_AMBIGUITIES) sample.headingDeg = sentence.numberWithin(2, 0, 360);
  },
};
