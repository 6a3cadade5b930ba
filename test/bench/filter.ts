// AZIMUTH_CORPUS=<folder> node test/bench/filter.ts
// What the filter does for azimuth and for position on the recordings that have a reference trajectory.
import { join } from 'node:path';
import { openInputs } from '../../electron/import/open-inputs.ts';
import { Kalman } from '../../shared/azimuth/filter/kalman.ts';
import { smoothTrack } from '../../shared/azimuth/filter/smoother.ts';
import { buildDrive } from '../../shared/drive/build-drive.ts';
import { chooseTrack } from '../../shared/drive/tracks/choose-track.ts';
import { horizontalOffsetM } from '../../shared/gnss/geodesy.ts';
import { DEG_PER_RAD, wrap180Deg } from '../../shared/math/series/angles.ts';
import { firstIndexFrom } from '../../shared/math/series/sampling.ts';
import { median, quantile } from '../../shared/math/statistics/samples.ts';
import { filterLive, rms, toRows } from '../shared/azimuth/filter/scripted-drive.ts';
import { findCorpus } from '../support/prerequisites.ts';

const SETS = [
  { folder: 'drive-phone-mountain-view', files: ['Pixel5_GnssLog.21o', 'hour1180.21n'], movingMps: 3 },
  { folder: 'drive-open-sky-phase-only', files: ['SEPT265G.21O', 'SEPT2650.21P'], movingMps: 3 },
  { folder: 'walk-ubx-rtk', files: ['gnss_1730.ubx'], movingMps: 1 },
];
/** Acceleration noise in m²/s³. Each baseline is given the one that suits it best on each set. */
const DENSITIES = [0.01, 0.03, 0.1, 0.3, 1, 3, 10];
const LONGEST_TRUTH_STEP_S = 1.5;

async function bestTrack(paths) {
  return chooseTrack(buildDrive(await openInputs(paths), { method: 'best' }), 'best').track;
}

/** The reference at a time, with its position in metres from `origin`. Undefined in its gaps. */
function truthAt(truth, timeS, origin) {
  const next = firstIndexFrom(truth.timeS, timeS);
  const stepS = truth.timeS[next] - truth.timeS[next - 1];
  if (!(stepS <= LONGEST_TRUTH_STEP_S)) return undefined;
  const share = (timeS - truth.timeS[next - 1]) / stepS;
  const at = (name) => truth[name][next - 1] + share * (truth[name][next] - truth[name][next - 1]);
  const place = horizontalOffsetM(origin, { latDeg: at('latDeg'), lonDeg: at('lonDeg') });
  return { ...place, veMps: at('veMps'), vnMps: at('vnMps') };
}

/** The textbook filter, constant velocity in one axis, looking back only and smoothed. It has no azimuth state. */
function constantVelocity(rows, [position, velocity, variance], density, takesVelocity) {
  const kalman = new Kalman(2, true);
  kalman.covariance.set([1e6, 0, 0, 1e3]);
  const live = rows.map((row, i) => {
    const t = row.timeS - rows[Math.max(i - 1, 0)].timeS;
    kalman.state[0] += t * kalman.state[1];
    const noise = [t ** 3 / 3, t ** 2 / 2, t ** 2 / 2, t].map((term) => density * term);
    kalman.predict(Float64Array.of(1, t, 0, 1), Float64Array.from(noise));
    if (takesVelocity) kalman.update(1, row[velocity] - kalman.state[1], row[variance]);
    const innovationM = row[position] - kalman.state[0];
    const sigmas = Math.abs(innovationM) / Math.sqrt(kalman.variance(0) + row.sigmaPositionM ** 2);
    kalman.update(0, innovationM, (row.sigmaPositionM * Math.max(1, sigmas / 2.5)) ** 2);
    kalman.mark();
    return kalman.state[0];
  });
  const smoothed = [...live];
  kalman.smooth((i, { state }) => {
    smoothed[i] = state[0];
  });
  return { live, smoothed };
}

function baselines(rows, takesVelocity, pass) {
  return DENSITIES.map((density) => {
    const east = constantVelocity(rows, ['eastM', 'veMps', 'varianceEastM2ps2'], density, takesVelocity)[pass];
    const north = constantVelocity(rows, ['northM', 'vnMps', 'varianceNorthM2ps2'], density, takesVelocity)[pass];
    return rows.map((_, i) => ({ eastM: east[i], northM: north[i] }));
  });
}

function positionErrors(rows, truths) {
  const errorsM = rows.flatMap(({ eastM, northM }, i) =>
    truths[i] ? [Math.hypot(eastM - truths[i].eastM, northM - truths[i].northM)] : [],
  );
  return { 'median m': median(errorsM), 'RMS m': rms(errorsM), '95% m': quantile(errorsM, 0.95) };
}

function azimuthErrors(rows, truths, movingMps) {
  const moving = [...rows.keys()].filter((i) => truths[i] && Math.hypot(truths[i].veMps, truths[i].vnMps) >= movingMps);
  const azimuthOf = ({ veMps, vnMps }) => Math.atan2(veMps, vnMps) * DEG_PER_RAD;
  const errorsDeg = moving.map((i) => Math.abs(wrap180Deg(azimuthOf(rows[i]) - azimuthOf(truths[i]))));
  const percent = (holds) => (100 * errorsDeg.filter(holds).length) / moving.length;
  return {
    'median °': median(errorsDeg),
    'RMS °': rms(errorsDeg),
    '% in 1°': percent((errorDeg) => errorDeg < 1),
    '% in 2σ': percent((errorDeg, k) => errorDeg <= 2 * rows[moving[k]].sigmaAzimuthDeg),
  };
}

const corpus = findCorpus() ?? process.exit(1);
for (const { folder, files, movingMps } of SETS) {
  const inFolder = (name) => join(corpus, 'raw', folder, name);
  const track = await bestTrack(files.map(inFolder));
  const truth = await bestTrack([inFolder('truth.csv')]);
  const origin = { latDeg: track.latDeg[0], lonDeg: track.lonDeg[0] };
  const onPlane = (rows) => rows.map((row) => ({ ...row, ...horizontalOffsetM(origin, row) }));
  const rows = onPlane(toRows(track));
  const truths = rows.map((row) => truthAt(truth, row.timeS, origin));
  const both = (each) => ({ ...positionErrors(each, truths), ...azimuthErrors(each, truths, movingMps) });
  const bestBaseline = (takesVelocity, pass) =>
    baselines(rows, takesVelocity, pass)
      .map((each) => positionErrors(each, truths))
      .sort((a, b) => a['RMS m'] - b['RMS m'])[0];
  const table = {
    'single point': both(rows),
    'position only, live': bestBaseline(false, 'live'),
    'position and velocity, live': bestBaseline(true, 'live'),
    'azimuth filter, live': both(onPlane(filterLive(rows))),
    'position only, smoothed': bestBaseline(false, 'smoothed'),
    'position and velocity, smoothed': bestBaseline(true, 'smoothed'),
    'azimuth filter, smoothed': both(onPlane(toRows(smoothTrack(track)))),
  };
  for (const figures of Object.values(table)) for (const name in figures) figures[name] = +figures[name].toPrecision(3);
  console.log(`\n${folder}, azimuth from ${movingMps} m/s`);
  console.table(table);
}
