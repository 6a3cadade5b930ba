import { type Analysis, EXCLUSION_REASONS, PAIRED } from '../../analysis/types/analysis.ts';
import { formatUtc } from '../../gnss/time.ts';
import { RAD_PER_DEG } from '../../math/series/angles.ts';
import type { Marker } from '../../model/drive.ts';
import { FIX_QUALITY } from '../../model/sink.ts';
import { ROW_METHODS, type Track } from '../../model/track.ts';
import { type Column, constantColumn, DECIMALS, directionColumn, numberColumn, rounded } from './column.ts';
import { compassColumns } from './compass-columns.ts';
import { type ExportSource, nearestRow } from './export-source.ts';
import { trajectoryColumns } from './trajectory-columns.ts';

const QUALITY_NAMES = Object.keys(FIX_QUALITY);

/** The columns of the CSV, which are also the keys of an epoch in JSON and GeoJSON. */
export function epochColumns({ drive, track, analysis, errors }: ExportSource): Column[] {
  const { timeS } = track;
  const utc: Column = { name: 'utc', at: (row) => formatUtc(timeS[row]) };
  const variation = constantColumn('variation_deg', rounded(drive.variationDeg, DECIMALS.angle));
  return [
    ...(drive.dated ? [utc] : []),
    { name: 'elapsed_s', at: (row) => rounded(timeS[row] - timeS[0], DECIMALS.time) },
    ...trackColumns(track),
    ...(analysis ? comparisonColumns(analysis) : []),
    ...(drive.compass && drive.alignment !== 'none' ? compassColumns(drive.compass, timeS) : []),
    ...(Number.isNaN(drive.variationDeg) ? [] : [variation]),
    markerColumn(drive.markers, timeS),
    constantColumn('simulated', Number(drive.simulated)),
    ...(analysis && analysis.settings.referenceHeading !== null ? referenceColumns(analysis) : []),
    ...trajectoryColumns(errors),
  ];
}

function trackColumns(track: Track): Column[] {
  return [
    numberColumn('lat_deg', track.latDeg, DECIMALS.coordinate),
    numberColumn('lon_deg', track.lonDeg, DECIMALS.coordinate),
    numberColumn('height_m', track.heightM, DECIMALS.length),
    numberColumn('ve_mps', track.veMps, DECIMALS.speed),
    numberColumn('vn_mps', track.vnMps, DECIMALS.speed),
    numberColumn('vu_mps', track.vuMps, DECIMALS.speed),
    numberColumn('speed_mps', track.speedMps, DECIMALS.speed),
    directionColumn('azimuth_deg', track.azimuthDeg),
    numberColumn('sigma_azimuth_deg', track.sigmaAzimuthDeg, DECIMALS.angle),
    { name: 'sigma_velocity_mps', at: (row) => rounded(sigmaVelocityMps(track, row), DECIMALS.speed) },
    numberColumn('sigma_position_m', track.sigmaPositionM, DECIMALS.length),
    numberColumn('satellites', track.satellites, 0),
    { name: 'fix_quality', at: (row) => QUALITY_NAMES[track.quality[row]] ?? null },
    { name: 'method', at: (row) => ROW_METHODS[track.method[row]] ?? null },
  ];
}

/** Across the track, which is what the azimuth's sigma follows from. At a standstill, the mean of the two axes. */
function sigmaVelocityMps(track: Track, row: number): number {
  const acrossMps = track.sigmaAzimuthDeg[row] * RAD_PER_DEG * track.speedMps[row];
  if (!Number.isNaN(acrossMps)) return acrossMps;
  return Math.sqrt((track.varianceEastM2ps2[row] + track.varianceNorthM2ps2[row]) / 2);
}

function comparisonColumns({ series, refined, declination, biasDeg, pairedSigmaMagDeg }: Analysis): Column[] {
  const reasons = EXCLUSION_REASONS.map((reason) => reason.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`));
  const declinationDeg = declination.source === 'unknown' ? Number.NaN : declination.appliedDeg;
  return [
    directionColumn('heading_true_deg', series.headingDeg),
    numberColumn('difference_deg', series.differenceDeg, DECIMALS.angle),
    ...(refined ? [numberColumn('refined_difference_deg', series.refinedDifferenceDeg, DECIMALS.angle)] : []),
    numberColumn('predicted_sigma_deg', series.predictedDeg, DECIMALS.angle),
    { name: 'status', at: (row) => (series.exclusion[row] === PAIRED ? 'paired' : reasons[series.exclusion[row]]) },
    constantColumn('declination_deg', rounded(declinationDeg, DECIMALS.angle)),
    constantColumn('bias_deg', rounded(biasDeg, DECIMALS.angle)),
    constantColumn('sigma_mag_deg', rounded(pairedSigmaMagDeg, DECIMALS.angle)),
  ];
}

function referenceColumns({ series }: Analysis): Column[] {
  return [
    directionColumn('reference_deg', series.azimuthDeg),
    numberColumn('sideslip_deg', series.sideslipDeg, DECIMALS.angle),
  ];
}

function markerColumn(markers: Marker[], timesS: Float64Array): Column {
  const notes = new Map<number, string>();
  markers.forEach(({ timeS, note }, i) => {
    const row = nearestRow(timesS, timeS);
    notes.set(row, [notes.get(row), note || `M${i + 1}`].filter(Boolean).join(' / '));
  });
  return { name: 'marker', at: (row) => notes.get(row) ?? null };
}
