// node test/bench/gyro.ts
// The aided heading on three real phone trips, with and without their gyro. It needs AZIMUTH_CORPUS.
import { decode } from '../../electron/library.ts';
import { scoreOutages, stopWanderDeg, TRIPS, tunnelExit } from '../shared/reference/gyro/outages.ts';
import { findCorpus } from '../support/prerequisites.ts';

const corpus = findCorpus();
const shiftsS = [0, 30, 60, 90, 120, 150];
const rows = [];
for (const [trip, { file, fromS, toS }] of corpus ? Object.entries(TRIPS) : []) {
  const whole = await decode(`${corpus}/compass/car-phone-sensorlogger/${file}`);
  for (const [sensors, drive] of [
    ['gyro', whole],
    ['compass alone', { ...whole, inertial: [] }],
  ]) {
    const [causal, smoothed] = [true, false].map((each) => scoreOutages(drive, { causal: each, fromS, toS, shiftsS }));
    rows.push({
      trip,
      sensors,
      'causal, last 3 s': causal.endRmsDeg.toFixed(2),
      'causal, within 2σ': causal.withinTwoSigma.toFixed(3),
      smoothed: smoothed.rmsDeg.toFixed(2),
      'smoothed, within 2σ': smoothed.withinTwoSigma.toFixed(3),
      stops: [true, false].map((each) => stopWanderDeg(drive, each, fromS, toS).toFixed(2)).join(' / '),
    });
    if (trip === 'June') console.log(`Tunnel exit, ${sensors}:`, tunnelExit(drive));
  }
}
console.table(rows);
