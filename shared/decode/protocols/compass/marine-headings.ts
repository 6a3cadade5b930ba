import { type CompassSentence, FLAGGED, MAGNETIC_HEADING_ONLY } from './compass-sentence.ts';

const TRUE_HEADING_ONLY = { ...MAGNETIC_HEADING_ONLY, headingReference: 'true' } as const;

export const HDG: CompassSentence = {
  address: /^[A-OQ-Z].HDG$/,
  kind: 'NMEA HDG',
  source: MAGNETIC_HEADING_ONLY,
  read(sentence, sample) {
    sentence.expectFields(3, 5);
    // The variation is only reported: declination is applied once, later, from one named source.
    sample.headingDeg = sentence.optional(1, -180, 360) + (sentence.eastPositiveDeg(2) || 0);
    sample.variationDeg = sentence.eastPositiveDeg(4);
  },
};

export const HDM: CompassSentence = {
  address: /^[A-OQ-Z].HDM$/,
  kind: 'NMEA HDM',
  source: MAGNETIC_HEADING_ONLY,
  read(sentence, sample) {
    sentence.expectFields(2, 2);
    sentence.letter(2, 'M');
    sample.headingDeg = sentence.optional(1, -180, 360);
  },
};

export const HDT: CompassSentence = {
  address: /^[A-OQ-Z].HDT$/,
  kind: 'NMEA HDT',
  source: TRUE_HEADING_ONLY,
  read(sentence, sample) {
    sentence.expectFields(2, 2);
    sentence.letter(2, 'T');
    sample.headingDeg = sentence.optional(1, -180, 360);
  },
};

export const THS: CompassSentence = {
  address: /^[A-OQ-Z].THS$/,
  kind: 'NMEA THS',
  source: TRUE_HEADING_ONLY,
  read(sentence, sample) {
    sentence.expectFields(2, 2);
    sample.headingDeg = sentence.optional(1, -180, 360);
    return sentence.letter(2, 'AEMSV') === 'V' && FLAGGED;
  },
};

/** Water speed and heading. Some instrument systems give the compass nowhere else, but most only repeat it here. */
export const VHW: CompassSentence = {
  address: /^[A-OQ-Z].VHW$/,
  kind: 'NMEA VHW',
  source: { ...MAGNETIC_HEADING_ONLY, secondary: true },
  read(sentence, sample) {
    sentence.expectFields(4, 8);
    sentence.letter(4, 'M');
    sample.headingDeg = sentence.optional(3, -180, 360);
  },
};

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
