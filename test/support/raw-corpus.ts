import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { utcToGps, WEEK_S } from '../../shared/gnss/time.ts';
import { azimuth } from './command.ts';

/** Each set's epoch interval and the files to solve. The UBX and RTCM logs bring their own ephemeris. */
export const RAW_SETS = {
  'drive-phone-mountain-view': [1, 'Pixel5_GnssLog.21o', 'hour1180.21n'],
  'drive-open-sky-phase-only': [1, 'SEPT265G.21O', 'SEPT2650.21P'],
  'walk-ubx-rtk': [0.25, 'gnss_1730.ubx'],
  'static-rinex2-austin': [30, 'arlm200a.15o', 'arlm200a.15n'],
  'static-rinex3-mosaic': [1, 'rover.obs', 'base.nav'],
  'static-rinex3-reach-10hz': [0.1, 'reach-m2-01_raw_202306291111.23O', 'reach-m2-01_raw_202306291111.nav'],
  'static-rtcm3-msm7': [1, 'missing-beidou-STR17.rtcm3'],
  'static-rtcm3-week-rollover': [1, 'week-rollover-STR17.rtcm3'],
  'static-ubx-cold-start': [1, '16dBatt_no_interference_coldstart.ubx'],
  'static-ubx-four-systems': [1, 'pygpsdata_testobsnavdata.log'],
  'static-ubx-legacy': [1, 'ubx_20080526.ubx'],
};

const whampoa = (receiver, truth = 'truth.csv') => ({
  folder: 'city-hong-kong-whampoa',
  intervalS: 1,
  files: [`20210521.medium-urban.whampoa.${receiver}.obs`, ...[...'cglnq'].map((system) => `hkqt141g.21${system}`)],
  truth,
});

/** Between high buildings. These have no runs of RTKLIB beside them. */
export const CITY_SETS = {
  Berlin: {
    folder: 'city-berlin-potsdamer-platz',
    intervalS: 0.2,
    files: ['Berlin_Potsdamer_Platz.obs', 'brdc1580.16n', 'brdc1580.16g'],
    truth: 'truth.csv',
  },
  'Whampoa M8T': whampoa('ublox.m8t.GC'),
  'Whampoa NovAtel': whampoa('novatel.flexpak6', 'truth-novatel.csv'),
  'Whampoa Pixel 4': whampoa('google.pixel4'),
  'Whampoa Mi 8': whampoa('xiaomi.mi8'),
};

function describeSet(set) {
  return (
    CITY_SETS[set] ?? { folder: set, intervalS: RAW_SETS[set][0], files: RAW_SETS[set].slice(1), truth: 'truth.csv' }
  );
}

export function rawFiles(corpus, set) {
  const { folder, files } = describeSet(set);
  return files.map((name) => join(corpus, 'raw', folder, name));
}

/** Scores by the script that comes with the recordings, so that our own code judges nothing. */
export async function openScorer(corpus) {
  const { score, readVelocities } = await import(pathToFileURL(join(corpus, '..', 'score.mjs')).href);
  const read = (set, name) => readVelocities(readFileSync(join(corpus, 'raw', describeSet(set).folder, name), 'utf8'));
  const scoreRows = (set, rows) => score(rows, read(set, describeSet(set).truth), describeSet(set).intervalS);
  return {
    scoreTrack: (set, track) =>
      scoreRows(
        set,
        [...track.timeS].map((timeS, i) => {
          const { week, towS } = utcToGps(timeS);
          return {
            t: week * WEEK_S + towS,
            ve: track.veMps[i],
            vn: track.vnMps[i],
            sigmaDeg: track.sigmaAzimuthDeg[i],
          };
        }),
      ),
    /** Undefined if the method has nothing to work on. */
    ours(set, method) {
      const run = azimuth('solve', ...rawFiles(corpus, set), '--method', method);
      return run.status === 0 ? scoreRows(set, readVelocities(run.stdout)) : undefined;
    },
    /** RTKLIB's stored single-point runs that have velocities. */
    rtklib: (set) =>
      readdirSync(join(corpus, 'raw', set))
        .filter((name) => /^rtklib-(single|relaxed).*\.pos$/.test(name))
        .map((name) => ({ name: name.slice('rtklib-'.length, -'.pos'.length), ...scoreRows(set, read(set, name)) }))
        .filter(({ solvedShare }) => solvedShare > 0),
  };
}
