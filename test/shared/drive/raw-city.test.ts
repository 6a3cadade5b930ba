import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { decode, solve } from '../../../electron/library.ts';
import { AzimuthFilter } from '../../../shared/azimuth/filter/azimuth-filter.ts';
import { LiveDecoder } from '../../../shared/drive/live/live-decoder.ts';
import { causalTrack } from '../../../shared/drive/raw/causal-track.ts';
import { trackRow } from '../../../shared/model/track.ts';
import { findCorpus } from '../../support/prerequisites.ts';
import { openScorer, rawFiles } from '../../support/raw-corpus.ts';

const corpus = findCorpus();
const SLOW_MS = 120_000;

describe.skipIf(!corpus)('on real drives', async () => {
  const scorer = corpus && (await openScorer(corpus));

  // The live filter must come halfway from a Kalman filter of finished velocities to the smoother's target.
  it.each([
    ['Berlin', 'within2DegShare', 0.66, 0.85],
    ['Whampoa M8T', 'within2DegShare', 0.75, 0.91],
    ['Whampoa NovAtel', 'within2DegShare', 0.8, 0.9],
    ['Whampoa Pixel 4', 'within2DegShare', 0.75, 0.85],
    ['Whampoa Mi 8', 'within2DegShare', 0.41, 0.6],
    ['drive-phone-mountain-view', 'within1DegShare', 0.96, 0.975],
  ])(
    '%s: %s rises from %d to %d, with an honest sigma',
    async (set, share, kalman, target) => {
      const drive = await decode(rawFiles(corpus, set));
      const [doppler, carrier, best, smooth] = ['doppler', 'carrier', 'best', 'smooth'].map((method) =>
        scorer.scoreTrack(set, solve(drive, method)),
      );
      const live = scorer.scoreTrack(set, causalTrack(drive, 'filter'));
      expect(smooth[share]).toBeGreaterThanOrEqual(target);
      expect(live[share]).toBeGreaterThanOrEqual((kalman + target) / 2);
      for (const { within2SigmaShare } of [smooth, live])
        expect(within2SigmaShare).toSatisfy((held) => held >= 0.85 && held <= 0.99);
      for (const key of ['within1DegShare', 'within2DegShare'])
        expect(best[key]).toBeGreaterThanOrEqual(Math.max(doppler[key], carrier[key]));
      const lags = drive.warnings.flatMap((warning) => warning.match(/Doppler is .* s (late|early)/)?.[0] ?? []);
      expect(lags).toEqual(set === 'Whampoa Mi 8' ? ['Doppler is 0.5 s late'] : []);
    },
    SLOW_MS,
  );

  it('Berlin: a reflection as strong as the direct signals does not turn the track', async () => {
    const track = solve(await decode(rawFiles(corpus, 'Berlin'), { method: 'smooth' }), 'smooth');
    // The reference goes straight on here, between 320° and 331°.
    const passing = track.azimuthDeg.filter((_, i) => Math.abs(track.timeS[i] - track.timeS[0] - 63) < 3);
    expect([Math.min(...passing) > 315, Math.max(...passing) < 336]).toEqual([true, true]);
  });

  it.each(['drive-open-sky-phase-only', 'walk-ubx-rtk', 'static-rtcm3-msm7', 'static-ubx-legacy'])(
    'smooth does no harm on %s',
    async (set) => {
      const drive = await decode(rawFiles(corpus, set), { method: 'smooth' });
      const [best, smooth] = ['best', 'smooth'].map((method) => scorer.scoreTrack(set, drive.tracks[method]));
      expect(smooth.solvedShare).toBeGreaterThanOrEqual(best.solvedShare);
      expect(smooth.velocityRmsMps).toBeLessThan(1.05 * best.velocityRmsMps);
    },
    SLOW_MS,
  );

  it(
    'the causal track of a file is what Live shows of its bytes',
    async () => {
      const [path] = rawFiles(corpus, 'walk-ubx-rtk');
      const bytes = readFileSync(path);
      const decoder = new LiveDecoder({ streams: [{}] });
      const filter = new AzimuthFilter();
      const shownMps = [];
      for (let at = 0; at < bytes.length; at += 500) {
        decoder.push(0, bytes.subarray(at, at + 500), 1e9 + (134 * at) / bytes.length);
        const rows = decoder.take().tracks.filter;
        for (let i = 0; i < (rows?.length ?? 0); i++) shownMps.push(filter.push(trackRow(rows, i)).veMps);
      }
      expect([...causalTrack(await decode(path), 'filter').veMps.slice(-300)]).toEqual(shownMps.slice(-300));
    },
    SLOW_MS,
  );
});
