import type { Sentence } from '../nmea/sentence.ts';
import { type CompassSentence, setDownFromAttitude } from './compass-sentence.ts';

const TAGGED_VALUE = /([A-Z][a-z]?)([+-]?\d+(?:\.\d+)?)/g;
const STANDARD_GRAVITY_MPS2 = 9.80665;
/**
 * The users guide (90-05000-00) does not give the axes. The heading follows from the field, pitch and roll only if the
 * field's x points back, its y left and its z down. The accelerometer's x and z point the other way.
 * So read, a line that a user published gives its own heading to 0.3°, and the guide's example to 3°.
 */
const AXES = { forward: '-x', down: '+z' } as const;

export function taggedValues(text: string): Map<string, number> {
  return new Map([...text.matchAll(TAGGED_VALUE)].map(([, tag, value]) => [tag, Number(value)]));
}

function valuesOf(sentence: Sentence): (tag: string) => number {
  const values = taggedValues(sentence.text(0));
  return (tag) => values.get(tag) ?? Number.NaN;
}

/** `$C320.5P0.2R-18.3T19.0`: tagged values and no commas, so the whole sentence stands where an address would. */
export const OS5000: CompassSentence = {
  address: /^C\d/,
  kind: 'OS5000 C',
  source: { name: 'OS5000', headingReference: 'magnetic', fieldUnit: 'counts', axes: AXES },
  read(sentence, sample) {
    sentence.expectFields(0, 0);
    const value = valuesOf(sentence);
    const cutShort = sentence.checksum === 'absent' && Number.isNaN(value('P'));
    if (cutShort || sentence.text(0).replace(TAGGED_VALUE, '') !== '' || !(value('C') <= 360)) sentence.reject();
    sample.headingDeg = value('C');
    setDownFromAttitude(sample, -value('P'), -value('R'));
    [sample.fieldX, sample.fieldY, sample.fieldZ] = ['Mx', 'My', 'Mz'].map(value);
  },
  inertial: {
    axes: AXES,
    read(sentence, sample) {
      const value = valuesOf(sentence);
      sample.accelerationX = -value('Ax') * STANDARD_GRAVITY_MPS2;
      sample.accelerationY = value('Ay') * STANDARD_GRAVITY_MPS2;
      sample.accelerationZ = -value('Az') * STANDARD_GRAVITY_MPS2;
    },
  },
};
