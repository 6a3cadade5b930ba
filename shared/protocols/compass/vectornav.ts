import { setDownFromAttitude } from './attitude.ts';
import type { CompassSentence } from './compass-sentence.ts';

const MICROTESLA_PER_GAUSS = 100;

/** Register 27: yaw, pitch, roll, field, acceleration, rate, and optionally a counter and a status. */
export const VNYMR: CompassSentence = {
  address: /^VNYMR$/,
  kind: 'VectorNav YMR',
  source: { name: 'VectorNav', headingReference: 'magnetic', fieldUnit: 'uT', axes: { forward: '+x', down: '+z' } },
  read(sentence, sample) {
    sentence.expectFields(12, 14);
    sample.headingDeg = sentence.numberWithin(1, -180, 360);
    setDownFromAttitude(sample, sentence.numberWithin(2, -90, 90), sentence.numberWithin(3, -180, 180), 'down');
    sample.fieldX = sentence.number(4) * MICROTESLA_PER_GAUSS;
    sample.fieldY = sentence.number(5) * MICROTESLA_PER_GAUSS;
    sample.fieldZ = sentence.number(6) * MICROTESLA_PER_GAUSS;
  },
};
