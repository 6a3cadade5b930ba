import { timeOfDayS } from '../nmea/fix-sentences.ts';
import type { Sentence } from '../nmea/sentence.ts';
import { type CompassSentence, FLAGGED, MAGNETIC_HEADING_ONLY } from './compass-sentence.ts';

/** An inertial system that states more than this has not found north yet. */
const WORST_SIGMA_DEG = 10;

/** Each is the number of a field. */
interface Layout {
  time?: number;
  heading: number;
  last: [least: number, most: number];
  /** Its heading is not that of two antennas. */
  isInertial?: boolean;
}

function attitude(address: RegExp, kind: string, layout: Layout, isSound: (s: Sentence) => boolean): CompassSentence {
  const sensor = layout.isInertial ? undefined : 'dual-antenna';
  return {
    address,
    kind,
    source: { ...MAGNETIC_HEADING_ONLY, headingReference: 'true', kind: sensor, timeOfDay: layout.time !== undefined },
    read(sentence, sample) {
      const [least, most] = layout.last;
      if (sentence.fieldCount <= least || (sentence.checksum !== 'good' && sentence.fieldCount > most + 1))
        sentence.reject();
      if (!isSound(sentence)) return FLAGGED;
      sample.headingDeg = sentence.numberWithin(layout.heading, -180, 360);
      if (layout.time) sample.utcS = timeOfDayS(sentence, layout.time);
      return undefined;
    },
  };
}

/** The true headings of survey receivers. Until two antennas have fixed their ambiguities, theirs may be far off. */
export const ATTITUDE_SENTENCES: CompassSentence[] = [
  {
    ...attitude(/^G[NP]HPR$/, 'Unicore HPR', { heading: 2, last: [5, 8] }, (s) => s.number(5) === 4),
    fieldNames: ['time', 'heading', 'pitch', 'roll', 'quality', 'satellites', 'age', 'station'],
  },
  // The last two fields are the quality of the fix and of the inertial solution, and zero is none.
  attitude(
    /^(PA|IN|GP|GN)SHR$/,
    'NMEA PASHR',
    { time: 1, heading: 2, last: [5, 11], isInertial: true },
    (s) => s.letter(3, 'T') === 'T' && !(s.number(9) > WORST_SIGMA_DEG) && s.number(10) !== 0 && s.number(11) !== 0,
  ),
  // Ashtech and Spectra. ATT has the GPS time of week, and is timed by its arrival.
  attitude(/^PASHR,HPR$/, 'Ashtech HPR', { time: 2, heading: 3, last: [8, 12] }, (s) => s.number(8) === 0),
  attitude(/^PASHR,AT[T2]$/, 'Ashtech ATT', { heading: 3, last: [8, 11] }, (s) => s.number(8) === 0),
  // G is a heading that the gyro carries on while the antennas give none.
  attitude(/^PSAT,HPR$/, 'Hemisphere HPR', { time: 2, heading: 3, last: [5, 6] }, (s) => s.text(6) !== 'G'),
  attitude(/^PTNL,AVR$/, 'Trimble AVR', { time: 2, heading: 3, last: [10, 12] }, (s) => s.number(10) === 3),
];
