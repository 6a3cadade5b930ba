import { type CompassSentence, MAGNETIC_HEADING_ONLY } from './compass-sentence.ts';

const STEPS_PER_TURN = 65536;

export const TNT_REVOLUTION: CompassSentence = {
  address: /^PTNTHTM$/,
  kind: 'TNT HTM',
  fieldNames: ['heading', 'field status', 'pitch', 'pitch status', 'roll', 'roll status', 'dip', 'horizontal field'],
  source: { ...MAGNETIC_HEADING_ONLY, name: 'TNT Revolution' },
  read(sentence, sample) {
    sentence.expectFields(8, 8);
    sample.headingDeg = sentence.hasDecimalPoint(1)
      ? sentence.numberWithin(1, 0, 360)
      : (sentence.numberWithin(1, -STEPS_PER_TURN / 2, STEPS_PER_TURN) * 360) / STEPS_PER_TURN;
  },
};
