import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Sentence } from '../../../../shared/decode/protocols/nmea/sentence.ts';

test('a field is the number that JavaScript reads in it, unknown if it is blank, and otherwise malformed', () => {
  const field = fc.string({ unit: fc.constantFrom(...'0123456789012345..-+ N:'), maxLength: 9 });
  const long = ['2147483648', '0.2147483648', '-999999999.999999', '17959.99999999'];
  const odd = fc.constantFrom(...long, '', '.', '-', '-.', '5.', '.5', '-0.0', `0.${'0'.repeat(30)}1`, '9'.repeat(400));
  fc.assert(
    fc.property(fc.array(fc.oneof(field, odd), { minLength: 1, maxLength: 20 }), (fields) => {
      const bytes = Buffer.from(`GPXXX,${fields.join(',')}`);
      const sentence = new Sentence();
      for (const [i, text] of fields.entries()) {
        sentence.load(bytes, 0, bytes.length);
        const [isBlank, isNumber] = [text.trim() === '', Number.isFinite(Number(text))];
        expect([sentence.number(i + 1), sentence.malformed]).toEqual([isNumber && !isBlank ? +text : NaN, !isNumber]);
      }
    }),
    { numRuns: 300 },
  );
});
