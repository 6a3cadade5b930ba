import type { Errors } from '../../analysis/receiver/reference-score.ts';
import { type Analysis, EXCLUSION_REASONS, PAIRED } from '../../analysis/types/analysis.ts';
import { formatUtc } from '../../gnss/time.ts';
import { headingsAt } from '../../math/series/angle-series.ts';
import { RAD_PER_DEG } from '../../math/series/angles.ts';
import { longestStepS, nearestRow } from '../../math/series/sampling.ts';
import { hasKnownValue, unknownColumn } from '../../math/series/table.ts';
import type { Compass } from '../../model/compass.ts';
import type { Marker } from '../../model/drive.ts';
import { FIX_QUALITY, type SignedAxis } from '../../model/sink.ts';
import { ROW_METHODS, type Track } from '../../model/track.ts';
import { type Column, constantColumn, DECIMALS, directionColumn, numberColumn, rounded } from './column.ts';
import type { ExportSource } from './export-source.ts';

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
    ...(analysis ? referenceColumns(analysis) : []),
    ...trajectoryColumns(errors),
  ];
}

/** For a map: the columns of the track that `names` has, each under the name that it gives. */
export function renamedColumns({ track }: ExportSource, names: Record<string, string>): Column[] {
  return trackColumns(track).flatMap(({ name, at }) => (name in names ? { name: names[name], at } : []));
}

/** For a map: the heading and its difference, and the errors against a reference. */
export function comparedColumns({ analysis, errors }: ExportSource, prefix = ''): Column[] {
  const columns = [...(analysis ? comparisonColumns(analysis).slice(0, 2) : []), ...trajectoryColumns(errors)];
  return columns.map(({ name, at }) => ({ name: prefix + name, at }));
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

function referenceColumns({ series, settings }: Analysis): Column[] {
  if (settings.referenceHeading === null) return [];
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

/** Counts come at any scale, so the field keeps significant digits. */
const FIELD_DIGITS = 8;
const AXES = ['X', 'Y', 'Z'] as const;

/** What the compass itself gave at each epoch, with no correction: these are the columns that an import reads. */
function compassColumns({ source, samples }: Compass, epochTimesS: Float64Array): Column[] {
  const atEpochs = (values: Float64Array): Float64Array => interpolated(samples.timeS, values, epochTimesS);
  const columns: Column[] = [];
  if (hasKnownValue(samples.headingDeg)) {
    const headingsDeg = headingsAt(epochTimesS, samples.timeS, samples.headingDeg);
    columns.push(directionColumn(`compass_${source.headingReference}_deg`, headingsDeg));
  }
  for (const axis of AXES.filter((name) => hasKnownValue(samples[`field${name}`]))) {
    const field = atEpochs(samples[`field${axis}`]);
    const at = (row: number): number | null =>
      Number.isNaN(field[row]) ? null : Number(field[row].toPrecision(FIELD_DIGITS));
    columns.push({ name: `field_${axis}_${source.fieldUnit}`.toLowerCase(), at });
  }
  for (const axis of AXES.filter((name) => hasKnownValue(samples[`down${name}`]))) {
    columns.push(numberColumn(`down_${axis.toLowerCase()}`, atEpochs(samples[`down${axis}`]), DECIMALS.unitVector));
  }
  if (source.axes && hasKnownValue(samples.fieldX)) {
    columns.push(axisColumn('axis_forward', source.axes.forward), axisColumn('axis_down', source.axes.down));
  }
  return columns;
}

/** In words, as a spreadsheet would take `+x` for a formula. */
function axisColumn(name: string, axis: SignedAxis): Column {
  return constantColumn(name, `${axis[0] === '+' ? 'plus' : 'minus'}_${axis[1]}`);
}

/** Linear between the known values, and never across a gap. */
function interpolated(timesS: Float64Array, values: Float64Array, atTimesS: Float64Array): Float64Array {
  const longestS = longestStepS(timesS);
  const result = unknownColumn(atTimesS.length);
  let before = -1;
  let next = 0;
  atTimesS.forEach((timeS, row) => {
    for (; next < timesS.length && (timesS[next] <= timeS || Number.isNaN(values[next])); next++) {
      if (!Number.isNaN(values[next])) before = next;
    }
    const stepS = timesS[next] - timesS[before];
    if (timesS[before] === timeS) result[row] = values[before];
    else if (stepS <= longestS) {
      result[row] = values[before] + ((values[next] - values[before]) * (timeS - timesS[before])) / stepS;
    }
  });
  return result;
}

/** The reference trajectory at the antenna, and the receiver minus it. None without a reference. */
function trajectoryColumns(errors: Errors | null | undefined): Column[] {
  if (!errors) return [];
  return [
    numberColumn('reference_lat_deg', errors.latDeg, DECIMALS.coordinate),
    numberColumn('reference_lon_deg', errors.lonDeg, DECIMALS.coordinate),
    numberColumn('reference_speed_mps', errors.speedMps, DECIMALS.speed),
    directionColumn('reference_azimuth_deg', errors.azimuthDeg),
    numberColumn('azimuth_error_deg', errors.azimuthErrorDeg, DECIMALS.angle),
    numberColumn('speed_error_mps', errors.speedErrorMps, DECIMALS.speed),
    numberColumn('position_error_m', errors.positionErrorM, DECIMALS.length),
  ];
}
