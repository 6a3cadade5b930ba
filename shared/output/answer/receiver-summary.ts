import { automaticEdgesMps } from '../../analysis/installed/bands.ts';
import { judgeReceiver } from '../../analysis/receiver/acceptance.ts';
import {
  compareWithReference,
  type ReceiverBand,
  type ReceiverFigures,
} from '../../analysis/receiver/compare-with-reference.ts';
import { onTheDayOf, referenceAt } from '../../analysis/receiver/reference-motion.ts';
import { type Errors, type ReferenceScore, scoreAgainstReference } from '../../analysis/receiver/reference-score.ts';
import type { Analysis, ComparisonTable } from '../../analysis/types/analysis.ts';
import type { AnalysisSettings } from '../../analysis/types/settings.ts';
import { trackByMethod } from '../../drive/track-by-method.ts';
import { trackWithPositions } from '../../drive/tracks/choose-track.ts';
import { wrap180Deg } from '../../math/series/angles.ts';
import { usualIntervalS } from '../../math/series/sampling.ts';
import { hasKnownValue } from '../../math/series/table.ts';
import { mean, median, quantile, robustSigma, thinned } from '../../math/statistics/samples.ts';
import type { Drive } from '../../model/drive.ts';
import type { Track } from '../../model/track.ts';
import { orUserError, UserError } from '../../text/user-error.ts';
import { formatDeg } from '../wording/figures.ts';
import { comparableOf, namingInputs } from './analyze-drive.ts';
import { analyzeTrack } from './analyze-track.ts';
import { uncomparedEpochs } from './uncompared-epochs.ts';

const MOST_EPOCHS_EXAMINED = 20_000;
const FEWEST_FOR_JITTER = 10;

export interface ReceiverSummary extends ReceiverFigures {
  /** With a reference, its azimuth stands as the heading, and the error as the difference. */
  series: ComparisonTable;
  /** Row for row with `series`. Null without a reference. */
  errors: Errors | null;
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
  const judged = (): Track => (method === 'best' ? withOwnPositions(track, trackWithPositions(drive)) : track);
  const against = reference && namingInputs(drive, () => compareWithReference(judged(), reference, settings, edgesMps));
  const ofErrors = against && {
    headingDeg: against.errors.azimuthDeg,
    differenceDeg: against.errors.azimuthErrorDeg,
    exclusion: against.exclusion,
    predictedDeg: track.sigmaAzimuthDeg,
  };
  return {
    settings,
    method,
    besideItsOwn: method !== 'receiver' && hasKnownValue(drive.tracks.receiver?.speedMps ?? new Float64Array()),
    bands: bands.filter(({ epochs }) => epochs > 0),
    overall: measureBand(track, moving, minSpeedMps, Number.POSITIVE_INFINITY),
    reference: against?.reference ?? null,
    limits: against?.limits ?? judgeReceiver(settings, null),
    errors: against?.errors ?? null,
    series: { ...uncomparedEpochs(track), ...ofErrors },
  };
}

/** The raw solver's positions are good to metres, and would fail a receiver whose own are good to centimetres. */
function withOwnPositions(track: Track, own: Track | undefined): Track {
  if (!own || own === track) return track;
  const at = referenceAt(track.timeS, own);
  const [latDeg, lonDeg] = (['latDeg', 'lonDeg'] as const).map((name) =>
    at[name].map((deg, i) => deg || track[name][i]),
  );
  return { ...track, latDeg, lonDeg };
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

/** With a reference, the error of each device is measured directly, where equation 11 can only separate them. */
export interface ReferenceCheck extends ReferenceScore {
  /** The heading against the reference's azimuth. Null when the two cannot be paired. */
  compass: Pick<Analysis, 'pairs' | 'biasDeg' | 'rmsDeg'> | null;
}

export function checkAgainstReference(drive: Drive, settings: AnalysisSettings, given: Track): ReferenceCheck {
  const input = comparableOf(drive, settings.method);
  const reference = onTheDayOf(input.track, given);
  const edgesMps = settings.bandEdgesMps === 'auto' ? undefined : settings.bandEdgesMps;
  const score = scoreAgainstReference(input.track, reference, edgesMps);
  const result = orUserError(() => analyzeTrack({ ...input, track: reference }, { ...settings, refine: false }));
  if (result instanceof UserError) return { ...score, compass: null };
  return { ...score, compass: { pairs: result.pairs, biasDeg: result.biasDeg, rmsDeg: result.rmsDeg } };
}

export function compassCheckText({ compass }: ReferenceCheck): string | null {
  if (!compass) return null;
  return `The compass is ${formatDeg(compass.rmsDeg)} RMS from the reference over ${compass.pairs} pairs, after a bias of ${formatDeg(compass.biasDeg)}.`;
}
