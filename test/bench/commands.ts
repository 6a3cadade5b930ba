// AZIMUTH_CORPUS=FOLDER node test/bench/commands.ts [--no-tenfold] [--only-raw]
// Whole processes of the built command beside RTKLIB and gpsdecode, on the same inputs. Needs GNU time.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { findCorpus, findProgram } from '../support/prerequisites.ts';

const corpus = findCorpus();
const programs = [['time'], ['convbin', 'rtklib'], ['rnx2rtkp', 'rtklib'], ['gpsdecode', 'gpsd-clients']];
if (!programs.map(([name, debian]) => findProgram(name, debian)).every(Boolean)) process.exit(1);

/** The Node that started npm, so that a restart under the bundled one is paid for, as it is by users. */
const node = process.env.npm_node_execpath ?? process.execPath;
const AZIMUTH = `"${node}" "${fileURLToPath(new URL('../../bin/azimuth.js', import.meta.url))}"`;
const RTKLIB_OPTIONS = ['pos1-posmode=single', 'pos1-elmask=15', 'pos1-ionoopt=brdc', 'pos1-tropopt=saas'];
const HOUR_S = 3600;
const folder = mkdtempSync(join(tmpdir(), 'azimuth-bench-'));

function measure(script: string) {
  const startMs = performance.now();
  const run = spawnSync('time', ['-f', '%M', '-o', 'peak', 'sh', '-ec', `exec >out 2>err; ${script}`], { cwd: folder });
  const seconds = (performance.now() - startMs) / 1000;
  if (run.status !== 0) throw new Error(`${script} failed: ${readFileSync(join(folder, 'err'), 'utf8').slice(-500)}`);
  return { seconds, peakMb: Number(readFileSync(join(folder, 'peak'), 'utf8')) / 1024 };
}

/** The best of several runs each, taken in turn so that both meet the same load. */
function race(runs: number, ...scripts: string[]) {
  const rounds = Array.from({ length: runs }, () => scripts.map(measure));
  return scripts.map((_, i) => rounds.map((round) => round[i]).sort((a, b) => a.seconds - b.seconds)[0]);
}

function report(work: string, ours, against: string, other) {
  const describe = ({ seconds, peakMb }) => `${seconds.toFixed(2)} s, ${peakMb.toFixed(0)} MB`;
  console.log(
    `| ${work} | ${describe(ours)} | ${against}: ${describe(other)} | ${(ours.seconds / other.seconds).toFixed(2)} |`,
  );
}

const rtklib = (convert: string) =>
  `convbin ${convert} -v 3.04 -od -os -o r.obs -n r.nav; rnx2rtkp -k single.conf -o r.pos r.obs r.nav`;

/** Each of ours is a name and a script. They all race the one peer. */
function simulated(durationS: number, flags: string, ours: string[][], peerName: string, peer: string) {
  const simulate = (seconds: number) =>
    measure(`${AZIMUTH} simulate town --gnss-rate 10 --duration ${seconds} ${flags} -o input`);
  simulate(durationS);
  const [theirs, ...once] = race(3, peer, ...ours.map(([, script]) => script));
  for (const [i, [work]] of ours.entries()) report(work, once[i], peerName, theirs);
  if (process.argv.includes('--no-tenfold')) return;
  simulate(10 * durationS);
  for (const [i, [work, script]] of ours.entries())
    report(`${work}, ten times as long`, measure(script), 'once', once[i]);
}

try {
  writeFileSync(join(folder, 'single.conf'), [...RTKLIB_OPTIONS, 'out-outvel=on', 'pos1-navsys=61', ''].join('\n'));
  console.log('| Work | Azimuth | Beside | Ratio of times |\n|---|---|---|---|');
  const [solve, analyze] = [`${AZIMUTH} solve input`, `${AZIMUTH} analyze input --json`];
  if (corpus) {
    const path = `"${corpus}/raw/static-rtcm3-week-rollover/week-rollover-STR17.rtcm3"`;
    const peer = rtklib(`-r rtcm3 -tr 2018/07/14 23:50:00 ${path}`);
    const [ours, theirs] = race(11, `${AZIMUTH} solve --method doppler ${path}`, peer);
    report('`solve --method doppler`, 19 min of real RTCM', ours, 'RTKLIB', theirs);
  }
  const solves = [
    ['`solve`, 1 h of 10 Hz raw UBX', solve],
    ['`solve --method smooth`, the same', `${solve} --method smooth`],
  ];
  simulated(HOUR_S, '--raw --stream gnss', solves, 'RTKLIB', rtklib('-r ubx input'));
  if (!process.argv.includes('--only-raw'))
    simulated(8 * HOUR_S, '', [['`analyze`, 8 h of 10 Hz NMEA and compass', analyze]], 'gpsdecode', 'gpsdecode <input');
} finally {
  rmSync(folder, { recursive: true, force: true });
}
