import type { Errors } from '../../analysis/receiver/reference-score.ts';
import type { Analysis } from '../../analysis/types/analysis.ts';
import { longestStepS, nearestRow } from '../../math/series/sampling.ts';
import { type Drive, type Marker, refusal } from '../../model/drive.ts';
import type { Provenance } from '../../model/provenance.ts';
import type { Track } from '../../model/track.ts';
import { SIMULATED_NOTICE } from '../report/document/report.ts';

export interface ExportSource {
  drive: Drive;
  track: Track;
  /** Null when nothing could be compared, as in a log with no compass. */
  analysis: Analysis | null;
  /** Row for row with the track, with a reference trajectory. */
  errors?: Errors | null;
  /** The figures and the result, as `analyze --json` gives them. */
  result?: object;
  provenance: Provenance;
}

type PlacedMarker = Marker & { label: string; row: number };

export function labelledName({ drive, provenance }: ExportSource): string {
  return drive.simulated ? `${provenance.name} (SIMULATED)` : provenance.name;
}

export function description({ drive, provenance }: ExportSource): string {
  return [drive.simulated ? SIMULATED_NOTICE : '', provenance.vehicle, provenance.notes].filter(Boolean).join('\n');
}

/** The rows that have a position, cut at gaps and at the antimeridian so that a map joins nothing across either. */
export function positionedStretches({ drive, track }: ExportSource): number[][] {
  const { timeS, latDeg, lonDeg } = track;
  const longestS = longestStepS(timeS);
  const stretches: number[][] = [];
  let previous = -1;
  for (let row = 0; row < track.length; row++) {
    if (Number.isNaN(latDeg[row] + lonDeg[row])) continue;
    const joins = timeS[row] - timeS[previous] <= longestS && Math.abs(lonDeg[row] - lonDeg[previous]) < 180;
    if (!joins) stretches.push([]);
    stretches[stretches.length - 1].push(row);
    previous = row;
  }
  if (stretches.length > 0) return stretches;
  throw refusal(drive, 'there are no positions to put on a map. Export CSV or JSON instead.');
}

/** Each marker with the nearest row that has a position. */
export function placedMarkers({ drive, track }: ExportSource, stretches: number[][]): PlacedMarker[] {
  const rows = stretches.flat();
  const timesS = Float64Array.from(rows, (row) => track.timeS[row]);
  return drive.markers.map((each, i) => ({ ...each, label: `M${i + 1}`, row: rows[nearestRow(timesS, each.timeS)] }));
}
