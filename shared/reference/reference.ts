import { angleSeries, anglesAt } from '../math/series/angle-series.ts';
import { LatestResult } from '../math/series/latest-result.ts';
import { unknownColumn } from '../math/series/table.ts';
import type { Compass } from '../model/compass.ts';
import type { Track } from '../model/track.ts';

/** What a compass is judged by. It owes nothing to that compass. */
export interface Reference {
  kind: 'course' | 'true-heading' | 'attitude';
  /** The sources that it came from. The course names none. */
  sources: string[];
  /** From true north at each epoch of the track, and its one-sigma uncertainty. NaN where unknown. */
  headingDeg: Float64Array;
  sigmaDeg: Float64Array;
  /** It is where the antenna goes, which current, leeway and turns take off where the vehicle points. */
  slips: boolean;
  /** It holds at a standstill and in reverse too. */
  holdsAtRest: boolean;
}

export function courseReference({ azimuthDeg, sigmaAzimuthDeg }: Track): Reference {
  const course = { headingDeg: azimuthDeg, sigmaDeg: sigmaAzimuthDeg };
  return { kind: 'course', sources: [], ...course, slips: true, holdsAtRest: false };
}

const latest = new LatestResult<Reference>();

/** A heading from true north, as two antennas give it. */
export function headingReference(track: Track, { source, samples, breaksS }: Compass): Reference {
  return latest.of(track, [samples], () => ({
    kind: 'true-heading',
    sources: [source.name],
    headingDeg: anglesAt(angleSeries(samples.timeS, samples.headingDeg, breaksS), track.timeS, 0),
    sigmaDeg: unknownColumn(track.length),
    slips: false,
    holdsAtRest: true,
  }));
}
