import { readFileSync } from 'node:fs';
import { cruise, type ICruiseResult } from 'dependency-cruiser';
import { breaches } from './import-order.ts';
import { LAYERS } from './layers.ts';

const { forbidden, options } = JSON.parse(readFileSync('.dependency-cruiser.json', 'utf8'));
const { output } = await cruise(Object.keys(LAYERS), { ...options, validate: true, ruleSet: { forbidden } });
const { modules, summary } = output as ICruiseResult;

const isOurs = (path: string): boolean => path.split('/')[0] in LAYERS;
const imports = modules
  .flatMap(({ source, dependencies }) => dependencies.map(({ resolved }) => ({ from: source, to: resolved })))
  .filter(({ from, to }) => isOurs(from) && isOurs(to));
const faults = [
  ...summary.violations.map(({ from, to, rule }) => `${from} imports ${to}: ${rule.name}`),
  ...breaches(imports),
];

console.log([...faults, `${imports.length} imports checked, ${faults.length} out of order`].join('\n'));
process.exitCode = faults.length > 0 || imports.length === 0 ? 1 : 0;
