import type { AngleSeries } from '../../math/series/angle-series.ts';
import { ratesAt } from '../../math/series/angle-series.ts';
import { mean } from '../../math/statistics/samples.ts';
import type { Evidence } from '../types/finding.ts';
import { descend, LONGEST_LAG_S } from './lag-search.ts';
import type { Signals } from './signals.ts';
import { fewerPairs } from './signals.ts';
import { turnAgreement } from './turns.ts';

const MOST_PAIRS = 600;
const RATE_REACH_S = 2;
const LARGEST_COST_DEGPS = 10;
const AGREES = 0.8;
const DISAGREES = 0.55;

/** Which device fails to show the turns that the gyro and the other one share. */
export function wrongByGyro(signals: Signals, gyro: AngleSeries | null): Evidence {
  if (!gyro) return {};
  const receiver = turnAgreement({ ...signals, heading: gyro, latencyS: 0 });
  const compass = turnAgreement({ ...signals, azimuth: gyro });
  if (receiver > AGREES && compass < DISAGREES) return { culprit: 'compass', witness: 'gyro' };
  return compass > AGREES && receiver < DISAGREES ? { culprit: 'receiver', witness: 'gyro' } : {};
}

/** A gyro has next to no lag, so it shows how late each device is. `latencyS` is how much later the GNSS is. */
export function lateByGyro(signals: Signals, latencyS: number, gyro: AngleSeries | null): Evidence {
  if (!gyro) return {};
  const { pairs, azimuth, intervalS } = fewerPairs(signals, MOST_PAIRS);
  const reachS = Math.max(RATE_REACH_S, intervalS);
  const ratesDegps = ratesAt(azimuth, pairs.timeS, 0, reachS);
  const costAt = (lateS: number): number =>
    mean(
      ratesAt(gyro, pairs.timeS, -lateS, reachS).map((rate, i) =>
        Math.min(Math.abs(rate - ratesDegps[i]), LARGEST_COST_DEGPS),
      ),
    );
  const receiver = descend(costAt, 0, LONGEST_LAG_S / 2);
  if (!(turnAgreement({ ...signals, heading: gyro, latencyS: receiver }) > AGREES)) return {};
  return { witness: 'gyro', behindGyroS: { receiver, compass: receiver - latencyS } };
}
