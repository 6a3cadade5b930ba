import { type CompassSentence, FLAGGED, MAGNETIC_HEADING_ONLY } from './compass-sentence.ts';

const TRUE_HEADING_ONLY = { ...MAGNETIC_HEADING_ONLY, headingReference: 'true' } as const;

/** From any talker, but P begins a maker's own sentences. */
function standard(type: string, source: CompassSentence['source'], read: CompassSentence['read']): CompassSentence {
  return { address: new RegExp(`^[A-OQ-Z].${type}$`), kind: `NMEA ${type}`, source, read };
}

/** The heading is followed by one of `letters`, where V says that it is void. */
function headingAt(field: number, letters: string, mostFields = field + 1): CompassSentence['read'] {
  return (sentence, sample) => {
    sentence.expectFields(field + 1, mostFields);
    sample.headingDeg = sentence.optional(field, -180, 360);
    return sentence.letter(field + 1, letters) === 'V' && FLAGGED;
  };
}

export const MARINE_HEADINGS: CompassSentence[] = [
  standard('HDG', MAGNETIC_HEADING_ONLY, (sentence, sample) => {
    sentence.expectFields(3, 5);
    // The variation is only reported: declination is applied once, later, from one named source.
    sample.headingDeg = sentence.optional(1, -180, 360) + (sentence.eastPositiveDeg(2) || 0);
    sample.variationDeg = sentence.eastPositiveDeg(4);
  }),
  standard('HDM', MAGNETIC_HEADING_ONLY, headingAt(1, 'M')),
  standard('HDT', TRUE_HEADING_ONLY, headingAt(1, 'T')),
  standard('THS', TRUE_HEADING_ONLY, headingAt(1, 'AEMSV')),
  // Water speed and heading. Some instrument systems give the compass nowhere else, but most only repeat it here.
  standard('VHW', { ...MAGNETIC_HEADING_ONLY, secondary: true }, headingAt(3, 'M', 8)),
  // NMEA 0183: degrees a minute, negative when the bow turns to port.
  {
    ...standard('ROT', MAGNETIC_HEADING_ONLY, (sentence) => sentence.expectFields(1, 2)),
    fieldNames: ['rate of turn, °/min', 'status'],
    inertial: {
      axes: { forward: '+x', down: '+z' },
      read(sentence, sample) {
        if (sentence.text(2) !== 'V') sample.rateZ = sentence.number(1) / 60;
      },
    },
  },
];
