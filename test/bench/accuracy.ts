// Prints the tables of docs/accuracy.md: AZIMUTH_CORPUS=FOLDER node test/bench/accuracy.ts
import { findCorpus } from '../support/prerequisites.ts';
import { openScorer, RAW_SETS } from '../support/raw-corpus.ts';
import { driveThroughStreet, STREET_SET, scorableRows } from '../support/street.ts';

const corpus = findCorpus() ?? process.exit(1);
const scorer = await openScorer(corpus);

const figure = (value, decimals, unit = '') => (Number.isFinite(value) ? value.toFixed(decimals) + unit : '–');
const percent = (share) => figure(100 * share, 1, '%');
const line = (cells) => console.log(`| ${cells.join(' | ')} |`);

function heading(names) {
  console.log();
  line(names);
  line(names.map(() => '---'));
}

function printMoving(set, solution, score) {
  const azimuth = [
    figure(score.azimuthMedianDeg, 2, '°'),
    percent(score.within1DegShare),
    percent(score.within2DegShare),
  ];
  const honesty = solution.startsWith('RTKLIB') ? '–' : percent(score.within2SigmaShare);
  line([set, solution, percent(score.solvedShare), figure(1000 * score.velocityMedianMps, 0), ...azimuth, honesty]);
}

const MOVING_COLUMNS = ['Solution', 'Solved', 'Median, mm/s', 'Median azimuth', 'Within 1°', 'Within 2°', 'Within 2σ'];
const sets = Object.keys(RAW_SETS);

heading(['Set', ...MOVING_COLUMNS]);
for (const set of sets.filter((name) => name.startsWith('drive'))) {
  for (const method of ['doppler', 'carrier', 'best', 'filter']) {
    const score = scorer.ours(set, method);
    if (score) printMoving(set, `\`${method}\``, score);
  }
  for (const run of scorer.rtklib(set)) if (run.name !== 'single-gps') printMoving(set, `RTKLIB ${run.name}`, run);
}

heading(['Set', '`doppler`', '`carrier`', '`best`', 'RTKLIB', '`best` solved', 'RTKLIB solved']);
for (const set of sets.filter((name) => !name.startsWith('drive'))) {
  const ours = ['doppler', 'carrier', 'best'].map((method) => scorer.ours(set, method));
  const runs = scorer.rtklib(set);
  const peer = runs.toSorted((a, b) => a.velocityMedianMps - b.velocityMedianMps)[0];
  const errors = [...ours, peer].map(
    (score) => `${figure(1000 * score?.velocityMedianMps, 1)} / ${figure(1000 * score?.velocityRmsMps, 1)}`,
  );
  line([set, ...errors, percent(ours[2]?.solvedShare), percent(Math.max(...runs.map((run) => run.solvedShare)))]);
}

heading(['Wall height over distance', ...MOVING_COLUMNS]);
for (const steepness of [0.6, 1.5]) {
  const scene = driveThroughStreet(corpus, steepness);
  for (const method of ['doppler', 'best']) {
    printMoving(steepness, `\`${method}\``, scorer.scoreRows(STREET_SET, scorableRows(scene, method)));
  }
}
