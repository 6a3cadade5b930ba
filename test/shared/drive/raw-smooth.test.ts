import { setTimeout } from 'node:timers/promises';
import { afterEach, describe, expect, it } from 'vitest';
import { startSmoothingThread } from '../../../electron/import/smoothing-thread.ts';
import { buildDrive } from '../../../shared/drive/build-drive.ts';
import { causalTrack } from '../../../shared/drive/raw/causal-track.ts';
import { streamRawTrack } from '../../../shared/drive/raw/stream-track.ts';
import { useSmoothingThreads } from '../../../shared/drive/raw/windowed-smoother.ts';
import { trackByMethod } from '../../../shared/drive/track-by-method.ts';
import { SPEED_OF_LIGHT_MPS } from '../../../shared/gnss/carrier.ts';
import { packEpochs } from '../../../shared/gnss/smoother/packed-epochs.ts';
import { sliceRows } from '../../../shared/math/series/table.ts';
import { ROW_METHODS } from '../../../shared/model/track.ts';
import { circling, edited, START_UTC_S, sceneInput, simulateScene, weaving } from '../../support/raw-scene.ts';

const smooth = (input, options = {}) => trackByMethod(buildDrive([input], options), 'smooth').track;
const secondsOf = (track) => [...track.timeS].map((timeS) => timeS - START_UTC_S);
const errorsMps = (track, truth) =>
  [...track.timeS].map((timeS, i) =>
    Math.hypot(track.veMps[i] - truth(timeS).veMps, track.vnMps[i] - truth(timeS).vnMps),
  );
const rms = (values) => Math.sqrt(values.reduce((sum, value) => sum + value * value, 0) / values.length);

const scene = simulateScene({ truth: weaving(), seconds: 120 });

describe.each([
  ['smooth', (drive) => trackByMethod(drive, 'smooth').track],
  ['the live filter', (drive) => causalTrack(drive, 'filter')],
])('%s', (_, solve) => {
  const run = (from, options?) => solve(buildDrive([sceneInput(from, options)]));

  it.each([
    ['at rest', { truth: circling({ speedMps: 0, turnRadps: 0 }) }],
    ['in a car', { truth: weaving() }],
    ['on foot, at 5 Hz', { truth: circling({ speedMps: 1.3, turnRadps: 0.8 }), rateHz: 5, seconds: 30 }],
    ['in a climbing turn', { truth: circling({ speedMps: 70, turnRadps: 0.05, climbMps: 8 }) }],
    ['at one epoch in 30 s', { truth: circling({ speedMps: 0, turnRadps: 0 }), rateHz: 1 / 30, seconds: 600 }],
  ])('does no harm %s', (_, options) => {
    const drive = buildDrive([sceneInput(simulateScene(options))]);
    // Both start from the first epoch's Doppler, as the live `best` does. Offline, `best` at rest replaces that row.
    const [ours, best] = [solve(drive), causalTrack(drive, 'best')];
    expect(ours.length).toBe(best.length);
    expect(rms(errorsMps(ours, options.truth))).toBeLessThan(1.1 * rms(errorsMps(best, options.truth)) + 0.001);
  });

  it.each([
    ['Doppler', { phaseCycles: Number.NaN }],
    ['phase', { dopplerHz: Number.NaN }],
  ])('works on %s alone', (_, fields) => {
    const track = run(edited(scene, () => fields));
    expect(track.length).toBeGreaterThanOrEqual(119);
    expect(rms(errorsMps(track, scene.truth))).toBeLessThan(0.05);
  });

  it('is not moved by steps of the phase clock, slips or absurd values', () => {
    const spoilt = edited(scene, ({ satellite, phaseCycles, dopplerHz }, i, lengthM) => {
      const first = satellite === scene.epochs[0].observations[0].satellite;
      const stepsM = 30 * (i % 3 === 0) + SPEED_OF_LIGHT_MPS * 1e-3 * (i >= 60);
      return {
        phaseCycles: phaseCycles + stepsM / lengthM + (first && i > 40) + 1e7 * (first && i > 80),
        dopplerHz: dopplerHz + 4000 * (first && i % 10 === 0),
      };
    });
    expect(Math.max(...errorsMps(run(spoilt), scene.truth).slice(2))).toBeLessThan(0.06);
  });

  it('gives nothing more than three seconds from data', () => {
    const present = (i) => i < 30 || (i > 38 && i < 60) || i > 100;
    const distancesS = secondsOf(run(scene, { raw: present })).map((s) =>
      Math.min(...scene.epochs.flatMap((_, i) => (present(i) ? Math.abs(i - s) : []))),
    );
    expect(distancesS.length).toBeGreaterThanOrEqual(70);
    expect(Math.max(...distancesS)).toBeLessThanOrEqual(3);
  });

  it.each([
    [1, 0.5],
    [5, 0.4],
  ])('finds a Doppler that is late at %d Hz by %d s, says so and allows for it', (rateHz, lagS) => {
    const late = simulateScene({ truth: weaving(), seconds: 80, rateHz });
    const back = lagS * rateHz;
    const dopplerHz = (i, { satellite, signal }) =>
      late.epochs[i]?.observations.find((each) => each.satellite === satellite && each.signal === signal)?.dopplerHz;
    const delayed = edited(late, (observation, i) => ({
      dopplerHz: (dopplerHz(i - Math.floor(back), observation) + dopplerHz(i - Math.ceil(back), observation)) / 2,
      phaseCycles: i < 60 * rateHz ? observation.phaseCycles : Number.NaN,
    }));
    const drive = buildDrive([sceneInput(delayed)]);
    const withoutPhase = (track) => rms(errorsMps(track, late.truth).slice(-15 * rateHz));
    expect(withoutPhase(solve(drive))).toBeLessThan(withoutPhase(drive.tracks.best) / 2.5);
    expect(drive.warnings).toEqual([expect.stringContaining(`Doppler is ${lagS} s late`)]);
  });

  it('says nothing of a Doppler that is on time', () => {
    const drive = buildDrive([sceneInput(scene)]);
    solve(drive);
    expect(drive.warnings).toEqual([]);
  });
});

describe('smooth', () => {
  afterEach(() => useSmoothingThreads(() => undefined));

  it('costs a drive nothing until it is asked for, and is then what it would have been', () => {
    const drive = buildDrive([sceneInput(scene)]);
    expect(drive.tracks.smooth).toBeUndefined();
    expect(trackByMethod(drive, 'smooth').track).toEqual(smooth(sceneInput(scene), { smooth: true }));
  });

  it('is refused, and not replaced by something else, on a copy that was made without it', () => {
    const copy = (options) => structuredClone(buildDrive([sceneInput(scene)], options));
    expect(() => trackByMethod(copy({}), 'smooth')).toThrow(/Decode it again/);
    expect(trackByMethod(copy({ smooth: true }), 'smooth').track.length).toBe(120);
  });

  it('is the Kalman smoother without raw data', () => {
    const drive = buildDrive([sceneInput(scene, { raw: () => false, fix: () => ({}) })]);
    expect(trackByMethod(drive, 'smooth').track).toEqual(trackByMethod(drive, 'filter').track);
  });

  it("goes on with the receiver's rows when the raw output stops, streamed or not", () => {
    const input = sceneInput(scene, { raw: (i) => i < 24, fix: () => ({}) });
    const { method, veMps } = smooth(input);
    expect([...method].slice(1).map((each) => ROW_METHODS[each])).toEqual([
      ...Array(23).fill('smooth'),
      ...Array(96).fill('filter'),
    ]);
    const streamed = [];
    const receiverDrive = () => buildDrive([input], { method: 'receiver' });
    streamRawTrack([input], { method: 'smooth', receiverDrive }, (row) => streamed.push(row.veMps));
    expect(streamed).toEqual([...veMps]);
  });

  describe('on a drive of several windows', () => {
    const whole = simulateScene({ truth: weaving(), seconds: 320, rateHz: 10 });
    const long = edited(whole, ({ satellite, signal }) => (satellite[0] === 'G' && signal[0] === '1' ? {} : null));

    it('leaves no seam, and gives the same rows with a second thread', async () => {
      const alone = smooth(sceneInput(long), { method: 'smooth' });
      expect(alone.length).toBe(3200);
      expect(Math.max(...errorsMps(alone, long.truth).slice(1900, 2100))).toBeLessThan(0.03);

      const thread = startSmoothingThread();
      const empty = { epochs: packEpochs([]), settings: {} };
      while (!thread.offer(empty)) await setTimeout(20);
      expect(thread.take(30_000).length).toBe(0);
      const taken = [];
      useSmoothingThreads(() => ({ ...thread, offer: (window) => taken.push(window) && thread.offer(window) }));
      expect(smooth(sceneInput(long), { method: 'smooth' })).toEqual(alone);
      expect(taken.length).toBe(1);
    }, 60_000);

    it('stops its thread when it is cancelled', () => {
      let stopped = false;
      useSmoothingThreads(() => ({ offer: () => true, take: () => undefined, stop: () => (stopped = true) }));
      const onProgress = (share) => {
        if (share > 0.9) throw new Error('Cancelled.');
      };
      expect(() => smooth(sceneInput(long), { method: 'smooth', onProgress })).toThrow('Cancelled.');
      expect(stopped).toBe(true);
    });
  });
});

it('the live filter gives the same rows whatever comes later', () => {
  const early = causalTrack(buildDrive([sceneInput(scene, { raw: (i) => i < 50 })]), 'filter');
  expect(sliceRows(causalTrack(buildDrive([sceneInput(scene)]), 'filter'), 0, 50)).toEqual(early);
});
