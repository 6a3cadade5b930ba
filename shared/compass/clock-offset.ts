import { DEFAULT_MIN_SPEED_MPS } from '../azimuth/azimuth.ts';
import { chooseTrack } from '../drive/tracks/choose-track.ts';
import { correlateAngles, type TimedAngles } from '../math/series/angle-correlation.ts';
import { interpolateAngleDeg, summariseAngles, wrap180Deg } from '../math/series/angles.ts';
import { firstIndexFrom, longestStepS } from '../math/series/sampling.ts';
import { countKnown } from '../math/series/table.ts';
import { mean, rootMeanSquare } from '../math/statistics/moments.ts';
import { type Drive, lacksCompassTimes } from '../model/drive.ts';
import { chooseHeading, compassHeadingsDeg, type HeadingSettings } from './heading.ts';

export type OffsetEstimate = { found: true; offsetS: number; sigmaS: number } | { found: false; reason: string };

const LEAST_TURNING_DEG = 10;
/** The share of the mismatch between unrelated angles that may be left at the best offset. */
const MOST_MISMATCH = 0.5;
/** Another offset that leaves less than this many times the best one's mismatch is a rival. */
const RIVAL_MARGIN = 2;
const LARGEST_SIGMA_S = 2;
/** Compass errors stay alike for about this long, so samples within it count as one. */
const CORRELATION_TIME_S = 10;
const FINEST_STEP_S = 0.002;
const MOST_EPOCHS_USED = 20_000;
const REMEDY = 'Type the offset instead, or drive turns both ways at the start of a recording.';

const AS_RECORDED: HeadingSettings = { heading: 'auto', axes: null, profile: null };

/** What to add to the compass's times so that its turns meet those of the azimuth. Any lag of the devices is part of it. */
export function estimateCompassOffset(drive: Drive, settings: HeadingSettings = AS_RECORDED): OffsetEstimate {
  const refusal = (cause: string, remedy = REMEDY): OffsetEstimate => ({ found: false, reason: `${cause} ${remedy}` });
  if (!drive.compass) return refusal('There is no compass data.', 'Add its log.');
  const { samples } = drive.compass;
  if (lacksCompassTimes(drive)) {
    return refusal('The compass log has no times.', 'Log it with a time stamp on every line.');
  }
  const { track } = chooseTrack(drive, 'best');
  const azimuths = {
    timeS: track.timeS,
    angleDeg: track.azimuthDeg.map((azimuthDeg, i) =>
      track.speedMps[i] >= DEFAULT_MIN_SPEED_MPS ? azimuthDeg : Number.NaN,
    ),
  };
  if (summariseAngles(azimuths.angleDeg).count === 0) return refusal('The vehicle never moves.');
  if (summariseAngles(azimuths.angleDeg).sigmaDeg < LEAST_TURNING_DEG)
    return refusal('The drive is too straight to show it.');
  const headings = {
    timeS: samples.timeS,
    angleDeg: compassHeadingsDeg(samples, chooseHeading(drive.compass, settings)),
  };
  const { stepS, peaks } = correlateAngles(azimuths, headings);
  const [best, rival] = peaks;
  if (!(best?.mismatch < MOST_MISMATCH)) {
    return refusal(
      'The compass follows the turns at no offset.',
      'Check that the files are of one drive, and calibrate the compass.',
    );
  }
  if (rival?.mismatch < RIVAL_MARGIN * best.mismatch) {
    return refusal(
      `Offsets ${Math.abs(rival.offsetS - best.offsetS).toFixed(0)} s apart fit alike, as they do in repeated laps.`,
    );
  }
  const { offsetS, sigmaS } = refineOffset(azimuths, headings, best.offsetS, stepS);
  return sigmaS <= LARGEST_SIGMA_S
    ? { found: true, offsetS, sigmaS }
    : refusal('The turn rate changes too little to tell an offset from a bias.');
}

function refineOffset(
  azimuths: TimedAngles,
  headings: TimedAngles,
  roughS: number,
  roughStepS: number,
): { offsetS: number; sigmaS: number } {
  const differencesAt = differenceReader(azimuths, headings);
  const spreadDeg = (offsetS: number): number => summariseAngles(differencesAt(offsetS)).sigmaDeg;
  let offsetS = roughS;
  for (let stepS = roughStepS; stepS >= FINEST_STEP_S; stepS /= 2) {
    const trials = [0, -1, 1].map((steps) => offsetS + steps * stepS);
    const spreadsDeg = trials.map(spreadDeg);
    offsetS = trials[spreadsDeg.indexOf(Math.min(...spreadsDeg))] ?? offsetS;
  }
  const compassRates = turnRatesDegps(differencesAt, offsetS);
  const azimuthRates = turnRatesDegps(differenceReader(azimuths, azimuths), 0);
  const count = countKnown(compassRates);
  const usedS = (count / compassRates.length) * (azimuths.timeS[azimuths.timeS.length - 1] - azimuths.timeS[0]);
  const independent = Math.max(1, Math.min(count, usedS / CORRELATION_TIME_S));
  return {
    offsetS: Math.round(offsetS * 1000) / 1000,
    sigmaS: spreadDeg(offsetS) / sharedSpread(compassRates, azimuthRates) / Math.sqrt(independent),
  };
}

function turnRatesDegps(differencesAt: (offsetS: number) => Float64Array, offsetS: number): Float64Array {
  const early = differencesAt(offsetS - 1);
  return differencesAt(offsetS + 1).map((differenceDeg, i) => wrap180Deg(differenceDeg - early[i]) / 2);
}

/** A steady turn looks like a bias, and noise is no turn: only changes of rate that both devices see show an offset. */
function sharedSpread(first: Float64Array, second: Float64Array): number {
  const [firstMean, secondMean] = [mean(first), mean(second)];
  const products = first.map((value, i) => (value - firstMean) * (second[i] - secondMean));
  const byChance = (2 * rootMeanSquare(products)) / Math.sqrt(countKnown(products));
  return Math.sqrt(Math.max(0, mean(products) - byChance));
}

/** Azimuth minus heading at some of the epochs, with NaN where either is missing. */
function differenceReader(azimuths: TimedAngles, { timeS, angleDeg }: TimedAngles): (offsetS: number) => Float64Array {
  const stride = Math.ceil(azimuths.timeS.length / MOST_EPOCHS_USED);
  const longestS = longestStepS(timeS);
  return (offsetS) =>
    Float64Array.from({ length: Math.floor(azimuths.timeS.length / stride) }, (_, i) => {
      const atS = azimuths.timeS[i * stride] - offsetS;
      const after = firstIndexFrom(timeS, atS);
      const stepS = timeS[after] - timeS[after - 1];
      if (!(stepS <= longestS)) return Number.NaN;
      return (
        azimuths.angleDeg[i * stride] -
        interpolateAngleDeg(angleDeg[after - 1], angleDeg[after], (atS - timeS[after - 1]) / stepS)
      );
    });
}
