import { type CompassSentence, FLAGGED, MAGNETIC_HEADING_ONLY } from './compass-sentence.ts';

const MILS_PER_TURN = 6400;
const ALARMS = 'LPC';

/** User's guide 900240, sections 3.10 and 3.12. An alarm of pitch or roll leaves the heading empty. */
export const HMR3000: CompassSentence = {
  address: /^PTNTHPR$/,
  kind: 'HMR3000 HPR',
  fieldNames: ['heading', 'field status', 'pitch', 'pitch status', 'roll', 'roll status'],
  source: { ...MAGNETIC_HEADING_ONLY, name: 'HMR3000' },
  read(sentence, sample) {
    sentence.expectFields(6, 6);
    const status = sentence.letter(2, `NMO${ALARMS}`);
    // Degrees always come with a tenth, and mils, by inference, never do.
    sample.headingDeg = sentence.hasDecimalPoint(1)
      ? sentence.numberWithin(1, 0, 360)
      : (sentence.numberWithin(1, 0, MILS_PER_TURN) * 360) / MILS_PER_TURN;
    return status !== '' && ALARMS.includes(status) && FLAGGED;
  },
};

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
