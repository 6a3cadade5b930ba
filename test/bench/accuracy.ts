// Prints the tables of docs/solver.md: AZIMUTH_CORPUS=FOLDER node test/bench/accuracy.ts
import { openInputs } from '../../electron/import/open-inputs.ts';
import { buildDrive } from '../../shared/drive/build-drive.ts';
import { causalTrack } from '../../shared/drive/raw/causal-track.ts';
import { trackByMethod } from '../../shared/drive/track-by-method.ts';
import { findCorpus } from '../support/prerequisites.ts';
import { CITY_SETS, openScorer, RAW_SETS, rawFiles } from '../support/raw-corpus.ts';

const corpus = findCorpus() ?? process.exit(1);
const scorer = await openScorer(corpus);

const figure = (value, decimals) => (Number.isFinite(value) ? value.toFixed(decimals) : '–');
const percent = (share) => figure(100 * share, 1);
const line = (cells) => console.log(`| ${cells.join(' | ')} |`);

function heading(names) {
  console.log();
  line(names);
  line(names.map(() => '---'));
}

const SOLUTIONS = ['`doppler`', '`carrier`', '`best`', '`filter`', 'Live `filter`', '`smooth`'];

async function scoreAll(set) {
  const drive = buildDrive(await openInputs(rawFiles(corpus, set)), { smooth: true });
  const { doppler, carrier, best, smooth } = drive.tracks;
  // The raw solutions by themselves, also where the receiver's own would fill in.
  const filter = trackByMethod({ ...drive, tracks: { best } }, 'filter').track;
  const tracks = [doppler, carrier, best, filter, causalTrack(drive, 'filter'), smooth];
  return { set, ours: tracks.map((track) => track && scorer.scoreTrack(set, track)) };
}

const sets = Object.keys(RAW_SETS);
const moving = [];
for (const set of [...Object.keys(CITY_SETS), ...sets.filter((name) => name.startsWith('drive'))])
  moving.push(await scoreAll(set));

for (const [title, describe] of [
  ['Within 1° / 2°, %', (score) => `${percent(score.within1DegShare)} / ${percent(score.within2DegShare)}`],
  ['Within 2σ, %', (score) => percent(score.within2SigmaShare)],
  ['Median velocity error, mm/s', (score) => figure(1000 * score.velocityMedianMps, 0)],
]) {
  heading([title, ...SOLUTIONS]);
  for (const { set, ours } of moving) line([set, ...ours.map((score) => (score ? describe(score) : '–'))]);
}

heading(['RTKLIB on the phone drive', 'Solved, %', 'Within 1° / 2°, %']);
for (const run of scorer.rtklib('drive-phone-mountain-view'))
  line([run.name, percent(run.solvedShare), `${percent(run.within1DegShare)} / ${percent(run.within2DegShare)}`]);

heading(['Median / RMS, mm/s', ...SOLUTIONS, 'RTKLIB', 'Solved by `best` / RTKLIB, %']);
for (const set of sets.filter((name) => !name.startsWith('drive'))) {
  const { ours } = await scoreAll(set);
  const runs = scorer.rtklib(set);
  const peer = runs.toSorted((a, b) => a.velocityMedianMps - b.velocityMedianMps)[0];
  const errors = [...ours, peer].map(
    (score) => `${figure(1000 * score?.velocityMedianMps, 1)} / ${figure(1000 * score?.velocityRmsMps, 1)}`,
  );
  line([
    set,
    ...errors,
    `${percent(ours[2]?.solvedShare)} / ${percent(Math.max(...runs.map((run) => run.solvedShare)))}`,
  ]);
}
