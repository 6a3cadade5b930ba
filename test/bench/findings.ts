// The share of planted faults that the diagnosis names: node test/bench/findings.ts [FIRST_SEED] [SEEDS]
import { openForeignTrials } from '../support/foreign-faults.ts';
import { openTrials, REAL_ROUTES, realRoute } from '../support/planted-faults.ts';
import { findCorpus } from '../support/prerequisites.ts';

const corpus = findCorpus();
const [first = 1, count = 5] = process.argv.slice(2).map(Number);
if (corpus) {
  const foreign = await openForeignTrials(corpus);
  let foreignRight = 0;
  for (const name of foreign.names) {
    for (let seed = first; seed < first + count; seed++) {
      const wrong = await foreign.run(name, seed);
      if (wrong.length === 0) foreignRight++;
      else console.log(`  ${name}, seed ${seed}: ${wrong.join('; ')}`);
    }
  }
  console.log(`Faults in other forms: ${foreignRight} of ${foreign.names.length * count} right`);
  const run = await openTrials(corpus);
  for (const route of [undefined, ...Object.keys(REAL_ROUTES)] as (keyof typeof REAL_ROUTES | undefined)[]) {
    const routeOf = route && (await realRoute(corpus, route));
    let [right, all] = [0, 0];
    for (let seed = first; seed < first + count; seed++) {
      for (const { name, wrong } of await run(seed, routeOf)) {
        all++;
        if (wrong.length === 0) right++;
        else console.log(`  ${name}, seed ${seed}: ${wrong.join('; ')}`);
      }
    }
    console.log(`${route ?? 'Simulated town'}: ${right} of ${all} right`);
  }
}
