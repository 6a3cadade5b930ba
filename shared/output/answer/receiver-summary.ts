import { automaticEdgesMps } from '../../analysis/installed/bands.ts';
import type { ReceiverBand, ReceiverFigures } from '../../analysis/receiver/receiver-figures.ts';
import { anglesAgainstReference, scoreAgainstReference } from '../../analysis/receiver/reference-score.ts';
import { type ComparisonTable, PAIRED } from '../../analysis/types/analysis.ts';
import type { AnalysisSettings } from '../../analysis/types/settings.ts';
import { trackByMethod } from '../../drive/track-by-method.ts';
import { wrap180Deg } from '../../math/series/angles.ts';
import { usualIntervalS } from '../../math/series/sampling.ts';
import { mean } from '../../math/statistics/moments.ts';
import { median, quantile, robustSigma } from '../../math/statistics/quantile.ts';
import { thinned } from '../../math/statistics/thinning.ts';
import type { Drive } from '../../model/drive.ts';
import type { Track } from '../../model/track.ts';
import { namingInputs } from './analyze-drive.ts';
import { uncomparedEpochs } from './uncompared-epochs.ts';

const MOST_EPOCHS_EXAMINED = 20_000;
const FEWEST_FOR_JITTER = 10;

export interface ReceiverSummary extends ReceiverFigures {
  /** With a reference, its azimuth stands as the heading, and the error as the difference. */
  series: ComparisonTable;
}

/** Throws a `UserError` when the drive lacks that method, or shares no time with the reference. */
export function summariseReceiver(
  drive: Drive,
  settings: AnalysisSettings,
  reference: Track | null = null,
): ReceiverSummary {
  const { method, track } = trackByMethod(drive, settings.method);
  const { minSpeedMps, bandEdgesMps, speedUnit } = settings;
  const moving = Int32Array.from(track.timeS.keys()).filter(
    (row) => track.speedMps[row] >= minSpeedMps && !Number.isNaN(track.azimuthDeg[row]),
  );
  const speedsMps = Float64Array.from(thinned(moving, MOST_EPOCHS_EXAMINED), (row) => track.speedMps[row]);
  const chosenMps = bandEdgesMps === 'auto' ? automaticEdgesMps(speedsMps, speedUnit) : bandEdgesMps;
  const edgesMps = [...new Set([minSpeedMps, ...chosenMps.filter((edge) => edge > minSpeedMps)])].sort((a, b) => a - b);
  const bands = edgesMps.map((minMps, i) =>
    measureBand(track, moving, minMps, edgesMps[i + 1] ?? Number.POSITIVE_INFINITY),
  );
  const series = uncomparedEpochs(track);
  return {
    settings,
    method,
    bands: bands.filter(({ epochs }) => epochs > 0),
    overall: measureBand(track, moving, minSpeedMps, Number.POSITIVE_INFINITY),
    reference: reference && namingInputs(drive, () => scoreAgainstReference(track, reference, edgesMps, minSpeedMps)),
    series: reference ? withReference(series, anglesAgainstReference(track, reference), minSpeedMps) : series,
  };
}

function measureBand(track: Track, moving: Int32Array, minMps: number, maxMps: number): ReceiverBand {
  const { timeS, speedMps, azimuthDeg, sigmaAzimuthDeg } = track;
  const rows = moving.filter((row) => speedMps[row] >= minMps && speedMps[row] < maxMps);
  const some = thinned(rows, MOST_EPOCHS_EXAMINED);
  const sigmasDeg = Float64Array.from(some, (row) => sigmaAzimuthDeg[row]);
  const longestS = 2.5 * usualIntervalS(timeS);
  // A steady turn does not enter a second difference, whose variance is six times that of the noise.
  const bendsDeg = Float64Array.from(some, (row) =>
    timeS[row + 1] - timeS[row - 1] < longestS
      ? wrap180Deg(azimuthDeg[row + 1] - 2 * azimuthDeg[row] + azimuthDeg[row - 1])
      : Number.NaN,
  );
  return {
    minMps,
    maxMps,
    epochs: rows.length,
    meanSpeedMps: mean(Float64Array.from(some, (row) => speedMps[row])),
    statedMedianDeg: median(sigmasDeg),
    stated95Deg: quantile(sigmasDeg, 0.95),
    jitterDeg: rows.length < FEWEST_FOR_JITTER ? Number.NaN : robustSigma(bendsDeg) / Math.sqrt(6),
  };
}

function withReference(
  series: ComparisonTable,
  { azimuthDeg, speedMps }: ReturnType<typeof anglesAgainstReference>,
  minSpeedMps: number,
): ComparisonTable {
  const differenceDeg = series.azimuthDeg.map((deg, i) => wrap180Deg(deg - azimuthDeg[i]));
  const exclusion = series.exclusion.map((code, i) =>
    speedMps[i] >= minSpeedMps && !Number.isNaN(differenceDeg[i]) ? PAIRED : code,
  );
  return { ...series, headingDeg: azimuthDeg, differenceDeg, exclusion, predictedDeg: series.sigmaAzimuthDeg };
}
