import { type CompassSentence, MAGNETIC_HEADING_ONLY } from './compass-sentence.ts';

/** NMEA 0183: degrees a minute, negative when the bow turns to port. */
export const ROT: CompassSentence = {
  address: /^[A-OQ-Z].ROT$/,
  kind: 'NMEA ROT',
  fieldNames: ['rate of turn, °/min', 'status'],
  source: MAGNETIC_HEADING_ONLY,
  read: (sentence) => sentence.expectFields(1, 2),
  inertial: {
    axes: { forward: '+x', down: '+z' },
    read(sentence, sample) {
      if (sentence.text(2) !== 'V') sample.rateZ = sentence.number(1) / 60;
    },
  },
};
