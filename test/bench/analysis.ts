// The processor time of the comparison on eight hours at 10 Hz with a compass at 100 Hz: node test/bench/analysis.ts

import { analyzeTrack } from '../../shared/analysis/analyze-track.ts';
import { blankProfile } from '../../shared/calibration/terms/profile.ts';
import { analysisSettings } from '../../shared/comparison/terms/settings.ts';
import { type Leg, SWING, syntheticDrive } from '../support/synthetic-drive.ts';

const HALF_HOUR: Leg[] = [...SWING, [500, 10, 0.3], [60, 0], [1040, 20, -0.1]];
const legs: Leg[] = [[1800, 0], ...Array.from({ length: 15 }, () => HALF_HOUR).flat()];
const drive = syntheticDrive(legs, {
  gnssHz: 10,
  compassHz: 100,
  compassPhase: 0.4,
  latencyS: 0.2,
  deviation: [2, 1, 0.5, 0],
});
const profile = {
  ...blankProfile('bench'),
  heading: 'field' as const,
  iron: { offsetForward: 0.1, offsetRight: 0, scaleForward: 1, scaleRight: 1, scaleCross: 0, radius: 21 },
  deviation: { bDeg: 2, cDeg: 1, dDeg: 0.5, eDeg: 0 },
  latencyS: 0.2,
};
const cases = {
  "the device's heading": { runs: 7, settings: {} },
  'the field, with a profile': { runs: 7, settings: { profile } },
  "refined, the device's heading": { runs: 1, settings: { refine: true } },
  'refined, the field': { runs: 1, settings: { refine: true, heading: 'field' as const } },
};

console.log(`${drive.track.length} epochs, ${drive.compass.samples.length} compass samples`);
for (const [name, { runs, settings }] of Object.entries(cases)) {
  const timesMs = Array.from({ length: runs }, (_, run) => {
    const before = process.threadCpuUsage();
    analyzeTrack(drive, analysisSettings({ ...settings, declinationDeg: run / 10 }));
    const { user, system } = process.threadCpuUsage(before);
    return Math.round((user + system) / 1000);
  });
  const again = timesMs.slice(1).sort((a, b) => a - b)[(runs - 1) >> 1];
  console.log(`${name}: ${timesMs[0]} ms${again ? `, then ${again} ms with another declination` : ''}`);
}
