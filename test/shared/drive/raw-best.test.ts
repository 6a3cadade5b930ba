import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { buildDrive } from '../../../shared/drive/build-drive.ts';
import { LiveDecoder } from '../../../shared/drive/live/live-decoder.ts';
import { causalTrack } from '../../../shared/drive/raw/causal-track.ts';
import { streamRawTrack } from '../../../shared/drive/raw/stream-track.ts';
import { bestWarnings, chooseTrack } from '../../../shared/drive/tracks/choose-track.ts';
import { ROW_METHODS } from '../../../shared/model/track.ts';
import { bytesInput } from '../../support/bytes-input.ts';
import { findCorpus } from '../../support/prerequisites.ts';
import { rawFiles } from '../../support/raw-corpus.ts';
import { circling, START_UTC_S, sceneInput, simulateScene } from '../../support/raw-scene.ts';

const corpus = findCorpus();
const scene = simulateScene({ seconds: 100 });
const sourcesOf = (methods) => [...methods].map((method) => ROW_METHODS[method]);
const isRaw = (source) => ['doppler', 'combined'].includes(source);

function both(input) {
  const streamed = [];
  const receiverDrive = () => buildDrive([input], { method: 'receiver' });
  streamRawTrack([input], { method: 'best', receiverDrive }, (row) => streamed.push(row));
  const drive = buildDrive([input]);
  const { track } = chooseTrack(drive, 'best');
  expect(streamed.map(({ timeS }) => timeS)).toEqual([...track.timeS]);
  return { drive, track, sources: sourcesOf(track.method) };
}

describe('best, at each epoch', () => {
  it('keeps the rest of a drive whose raw output stops after a fifth, and names each source', () => {
    const { drive, track, sources } = both(sceneInput(scene, { raw: (i) => i < 20, fix: () => ({}) }));
    expect(sources.slice(0, 20).every(isRaw)).toBe(true);
    expect(sources.slice(20)).toEqual(Array(80).fill('receiver'));
    expect(track.veMps[99]).toBeCloseTo(circling()(START_UTC_S + 99).veMps, 6);
    expect(bestWarnings(drive)).toEqual([expect.stringMatching(/^80 of 100 epochs .* the receiver's own/)]);
    expect(causalTrack(drive, 'best').length).toBeGreaterThanOrEqual(99);
  });

  it('fills a pause in the raw output with one row for each missing epoch', () => {
    const { track, sources } = both(sceneInput(scene, { raw: (i) => i < 30 || i > 39, fix: () => ({}) }));
    expect(track.length).toBe(100);
    expect(sources.flatMap((source, i) => (source === 'receiver' ? i : []))).toEqual([
      30, 31, 32, 33, 34, 35, 36, 37, 38, 39,
    ]);
  });

  it('takes a good raw solution whatever the receiver claims', () => {
    expect(both(sceneInput(scene, { fix: () => ({ sigmaVelocityMps: 0.001 }) })).sources.every(isRaw)).toBe(true);
  });

  it('differences the positions once the receiver stops giving a velocity', () => {
    const fix = (i) => (i < 20 ? {} : { speedMps: Number.NaN, courseDeg: Number.NaN });
    const drive = buildDrive([sceneInput(scene, { raw: () => false, fix })]);
    const { track } = chooseTrack(drive, 'best');
    expect(sourcesOf(track.method)[50]).toBe('position');
    expect(track.speedMps[50]).toBeCloseTo(10, 1);
    expect(sourcesOf(causalTrack(drive, 'best').method).at(-1)).toBe('position');
  });

  it('mixes in no receiver whose date is of another era', () => {
    const fix = (i) => ({ timeS: START_UTC_S + i - 1024 * 604800 });
    const drive = buildDrive([sceneInput(scene, { raw: (i) => i < 50, fix })]);
    expect(chooseTrack(drive, 'best').track.length).toBe(50);
  });
});

describe.skipIf(!corpus)('best on a real walk, whose ephemerides arrive one by one', () => {
  it("never leaves the receiver's velocity for a far worse one, live or from the file", () => {
    const bytes = readFileSync(rawFiles(corpus, 'walk-ubx-rtk')[0]);
    const decoder = new LiveDecoder({ streams: [{}] });
    const sigmasDeg = [];
    const sources = new Set();
    for (let at = 0; at < bytes.length; at += 500) {
      decoder.push(0, bytes.subarray(at, at + 500), 1e9 + (134 * at) / bytes.length);
      const { best } = decoder.take().tracks;
      for (let i = 0; i < (best?.length ?? 0); i++) {
        sources.add(ROW_METHODS[best.method[i]]);
        if (best.speedMps[i] > 1) sigmasDeg.push(best.sigmaAzimuthDeg[i]);
      }
    }
    expect(sigmasDeg.length).toBeGreaterThan(300);
    expect(Math.max(...sigmasDeg)).toBeLessThan(12);
    expect([...sources]).toEqual(expect.arrayContaining(['receiver', 'combined']));
    const replayed = causalTrack(buildDrive([bytesInput('walk', bytes)]), 'best');
    expect(replayed.length).toBeGreaterThan(525);
    expect(Math.max(...replayed.sigmaAzimuthDeg.filter((_, i) => replayed.speedMps[i] > 1))).toBeLessThan(12);
  });
});
