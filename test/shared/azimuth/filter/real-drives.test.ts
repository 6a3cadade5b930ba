import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { openInputs } from '../../../../electron/import/open-inputs.ts';
import { scoreAgainstReference } from '../../../../shared/analysis/receiver/reference-score.ts';
import { smoothTrack } from '../../../../shared/azimuth/filter/smoother.ts';
import { buildDrive } from '../../../../shared/drive/build-drive.ts';
import { chooseTrack } from '../../../../shared/drive/tracks/choose-track.ts';
import { findCorpus } from '../../../support/prerequisites.ts';

const corpus = findCorpus();

/** The scores of the best track and of its smoothing, from a speed upwards. */
async function scores(folder, files, movingMps) {
  const trackOf = async (names) => {
    const inputs = await openInputs(names.map((name) => join(corpus, 'raw', folder, name)));
    return chooseTrack(buildDrive(inputs, { method: 'best' }), 'best').track;
  };
  const [track, truth] = [await trackOf(files), await trackOf(['truth.csv'])];
  return [track, smoothTrack(track)].map((each) => scoreAgainstReference(each, truth, [movingMps]).bands.at(-1));
}

describe.skipIf(!corpus)('the smoother on real recordings', () => {
  test('puts 95% of a phone drive within 1°, with an honest sigma', async () => {
    const [, smoothed] = await scores('drive-phone-mountain-view', ['Pixel5_GnssLog.21o', 'hour1180.21n'], 3);
    expect(smoothed.within1DegShare).toBeGreaterThanOrEqual(0.95);
    expect(smoothed.azimuthMedianDeg).toBeLessThanOrEqual(0.16);
    expect(smoothed.within2SigmaShare).toBeGreaterThanOrEqual(0.88);
    expect(smoothed.within2SigmaShare).toBeLessThanOrEqual(0.99);
  });

  test.each([
    ['drive-open-sky-phase-only', ['SEPT265G.21O', 'SEPT2650.21P'], 3],
    ['walk-ubx-rtk', ['gnss_1730.ubx'], 1],
  ])('does no harm on %s, which is precise and turns hard', async (folder, files, movingMps) => {
    const [plain, smoothed] = await scores(folder, files, movingMps);
    expect(smoothed.azimuthRmsDeg).toBeLessThan(1.05 * plain.azimuthRmsDeg);
  });
});
