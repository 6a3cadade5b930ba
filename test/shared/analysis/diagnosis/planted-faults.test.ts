import { describe, expect, test } from 'vitest';
import { openForeignTrials } from '../../../support/foreign-faults.ts';
import { openTrials, realRoute } from '../../../support/planted-faults.ts';
import { findCorpus } from '../../../support/prerequisites.ts';

const corpus = findCorpus() as string;

describe.skipIf(!corpus)('one planted fault to a drive', { timeout: 120_000 }, () => {
  test.each(['simulated', 'Hong Kong'] as const)(
    'is named, and never passes falsely, on the route %s',
    async (route) => {
      const run = await openTrials(corpus);
      const results = await run(7, route === 'simulated' ? undefined : await realRoute(corpus, route));
      expect(results.length).toBeGreaterThan(15);
      expect(results.filter(({ wrong }) => wrong.length > 0)).toEqual([]);
    },
  );

  test.each([
    ['Hong Kong', 101, 'a noisy receiver'],
    ['Hong Kong', 103, 'the receiver learns the leap seconds'],
    ['Hong Kong', 103, 'steel bridges on the way'],
    ['March roads', 301, 'a noisy receiver'],
    ['March roads', 103, 'iron near the sensor'],
  ] as const)('is named among stops and with few turns: %s, seed %i, %s', async (route, seed, name) => {
    const run = await openTrials(corpus, name);
    expect(await run(seed, await realRoute(corpus, route))).toEqual([{ name, wrong: [] }]);
  });

  test.each([7007, 7055, 7066, 7144, 7580])(
    'two drives that are alike by chance are unrelated: seed %i',
    async (seed) => {
      const name = 'logs of two different drives';
      const run = await openTrials(corpus, name);
      expect(await run(seed)).toEqual([{ name, wrong: [] }]);
    },
  );
});

describe.skipIf(!corpus)('faults in forms that the error model lacks', { tags: 'long' }, () => {
  test('are answered rightly, or with a doubt', async () => {
    const { names, run } = await openForeignTrials(corpus);
    const wrong: string[] = [];
    for (const name of names) wrong.push(...(await run(name, 1)).map((fault) => `${name}: ${fault}`));
    expect([names.length, wrong]).toEqual([11, []]);
  });
});
