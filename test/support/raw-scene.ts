import { StreamDecoder } from '../../shared/decode/protocols/stream/stream-decoder.ts';
import { RawTracker } from '../../shared/drive/raw/tracker.ts';
import { wavelengthM } from '../../shared/gnss/carrier.ts';
import { EphemerisStore } from '../../shared/gnss/ephemeris-store.ts';
import { metresPerDegree } from '../../shared/gnss/geodesy.ts';
import { gpsToUtcS } from '../../shared/gnss/time.ts';
import { blankFix } from '../../shared/model/sink.ts';
import { TallySink } from '../../shared/model/tally.ts';
import { RawReceiver } from '../../shared/simulation/raw/raw-receiver.ts';

export const START_UTC_S = Date.parse('2025-03-05T10:10:00Z') / 1000;
const LAT_DEG = 47;

/** A level circle, or with no turn a straight line to the north-east, known exactly at any instant. */
export function circling({ speedMps = 10, turnRadps = 0.1, climbMps = 0 } = {}) {
  const scale = metresPerDegree(LAT_DEG);
  return (utcS) => {
    const t = utcS - START_UTC_S;
    const courseRad = 0.7 + turnRadps * t;
    const [veMps, vnMps] = [speedMps * Math.sin(courseRad), speedMps * Math.cos(courseRad)];
    const [eastM, northM] = turnRadps ? [-vnMps / turnRadps, veMps / turnRadps] : [veMps * t, vnMps * t];
    const place = { latDeg: LAT_DEG + northM / scale.north, lonDeg: 8 + eastM / scale.east, heightM: climbMps * t };
    return { utcS, ...place, veMps, vnMps, vuMps: climbMps };
  };
}

/** North at 10 m/s, in a slalom with up to 1.5 m/s² sideways. */
export function weaving() {
  const scale = metresPerDegree(LAT_DEG);
  return (utcS) => {
    const t = utcS - START_UTC_S;
    const place = {
      latDeg: LAT_DEG + (10 * t) / scale.north,
      lonDeg: 8 + (6 * Math.sin(t / 2)) / scale.east,
      heightM: 0,
    };
    return { utcS, ...place, veMps: 3 * Math.cos(t / 2), vnMps: 10, vuMps: 0 };
  };
}

/** Keeps the epochs and ephemerides of whatever is decoded into it. */
export class SceneSink extends TallySink {
  wants = { fixes: false, sky: false, observations: true };
  store = new EphemerisStore();
  ephemerides = [];
  epochs = [];

  observations(epoch) {
    this.epochs.push(epoch);
  }

  ephemeris(ephemeris) {
    this.ephemerides.push(ephemeris);
    this.store.add(ephemeris);
  }
}

export function simulateScene({ truth = circling(), seconds = 60, rateHz = 1, ...receiverOptions } = {}) {
  const receiver = new RawReceiver({ seed: 1, startUtcS: START_UTC_S, ...receiverOptions });
  const sink = new SceneSink();
  const decoder = new StreamDecoder(sink);
  for (let i = 0; i < seconds * rateHz; i++) decoder.push(receiver.epoch(truth(START_UTC_S + i / rateHz)), Number.NaN);
  decoder.finish();
  return { truth, store: sink.store, epochs: sink.epochs, ephemerides: sink.ephemerides };
}

/** `change` gives the fields to replace in an observation, or null to drop it. */
export function edited(scene, change) {
  const epochs = scene.epochs.map((epoch, index) => ({
    ...epoch,
    observations: epoch.observations.flatMap((observation) => {
      const lengthM = wavelengthM(observation.satellite, observation.signal, observation.glonassChannel);
      const fields = change(observation, index, lengthM);
      return fields === null ? [] : [{ ...observation, ...fields }];
    }),
  }));
  return { ...scene, epochs };
}

/** Rows by method, each with its solution and, if the scene has a truth, its horizontal velocity error. */
export function solveScene({ store, epochs, truth }, options = {}) {
  const rows = { doppler: [], carrier: [], best: [] };
  const tracker = new RawTracker(store, { keepResiduals: true, ...options }, (method, row, solution) => {
    const real = truth?.(row.timeS);
    rows[method].push({
      ...row,
      solution,
      real,
      errorMps: Math.hypot(row.veMps - real?.veMps, row.vnMps - real?.vnMps),
    });
  });
  for (const epoch of epochs) tracker.push(epoch);
  return { ...rows, tracker };
}

export function worstErrorMps(rows) {
  if (rows.length === 0) throw new Error('nothing was solved');
  return Math.max(...rows.map((row) => row.errorMps));
}

/** The scene as a file. `raw` says which epochs have measurements, and `fix` adds the receiver's own, exact but for its fields. */
export function sceneInput({ epochs, ephemerides, truth }, { raw = (_) => true, fix = undefined } = {}) {
  const ownFix = (epoch, index) => {
    const { utcS, veMps, vnMps, ...place } = truth(Math.round(gpsToUtcS(epoch.time) * 100) / 100);
    const velocity = { speedMps: Math.hypot(veMps, vnMps), courseDeg: (Math.atan2(veMps, vnMps) * 180) / Math.PI };
    return { ...blankFix('own'), ...place, ...velocity, timeS: utcS, dated: true, quality: 1, ...fix(index) };
  };
  return {
    name: 'scene',
    read(sink, onProgress) {
      for (const ephemeris of ephemerides) sink.ephemeris(ephemeris);
      for (const [index, epoch] of epochs.entries()) {
        if (raw(index)) sink.observations(epoch);
        if (fix) sink.fix(ownFix(epoch, index));
        onProgress?.(index / epochs.length);
      }
    },
  };
}
