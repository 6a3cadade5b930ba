import { setDownFromAttitude } from './attitude.ts';
import type { CompassSentence } from './compass-sentence.ts';

const TAGGED_VALUE = /([A-Z][a-z]?)([+-]?\d+(?:\.\d+)?)/g;

/** `$C320.5P0.2R-18.3T19.0`: tagged values and no commas, so the whole sentence stands where an address would. */
export const OS5000: CompassSentence = {
  address: /^C\d/,
  kind: 'OS5000 C',
  source: { name: 'OS5000', headingReference: 'magnetic', fieldUnit: 'counts', axes: { forward: '+x', down: '-z' } },
  read(sentence, sample) {
    sentence.expectFields(0, 0);
    const text = sentence.text(0);
    const values = new Map([...text.matchAll(TAGGED_VALUE)].map(([, tag, value]) => [tag, Number(value)]));
    const value = (tag: string): number => values.get(tag) ?? Number.NaN;
    const cutShort = sentence.checksum === 'absent' && !values.has('P');
    if (cutShort || text.replace(TAGGED_VALUE, '') !== '' || !(value('C') <= 360)) sentence.reject();
    sample.headingDeg = value('C');
    // Its y axis points left, so raising the nose is a negative turn about it.
    setDownFromAttitude(sample, -value('P'), value('R'), 'up');
    sample.fieldX = value('Mx');
    sample.fieldY = value('My');
    sample.fieldZ = value('Mz');
  },
};
