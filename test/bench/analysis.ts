// The processor time of the comparison on eight hours at 10 Hz with a compass at 100 Hz: node test/bench/analysis.ts

import { analysisSettings } from '../../shared/analysis/types/settings.ts';
import { blankProfile } from '../../shared/compass/profile/profile.ts';
import { median } from '../../shared/math/statistics/samples.ts';
import { analyzeTrack } from '../../shared/output/answer/analyze-track.ts';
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
  "the device's heading": {},
  'the field': { heading: 'field' as const },
  'the field, with a profile': { profile },
};

function cpuMs(settings: Parameters<typeof analysisSettings>[0]) {
  const before = process.threadCpuUsage();
  analyzeTrack(drive, analysisSettings(settings));
  const { user, system } = process.threadCpuUsage(before);
  return (user + system) / 1000;
}

const usualMs = (settingsOf: (run: number) => object) => median([1, 2, 3, 4, 5].map((run) => cpuMs(settingsOf(run))));

console.log(`${drive.track.length} epochs, ${drive.compass.samples.length} compass samples`);
console.log('| Heading | First, ms | Changed declination | Changed selection, which fits again |\n|---|---|---|---|');
for (const [name, settings] of Object.entries(cases)) {
  const timesMs = [
    cpuMs(settings),
    usualMs((run) => ({ ...settings, declinationDeg: run / 10 })),
    usualMs((run) => ({ ...settings, minSpeedMps: 1 + run / 10 })),
  ];
  console.log(`| ${name} | ${timesMs.map(Math.round).join(' | ')} |`);
}
