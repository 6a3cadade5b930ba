import type { Ephemeris } from '../../gnss/ephemeris.ts';
import { EphemerisStore } from '../../gnss/ephemeris-store.ts';
import type { ObservationEpoch } from '../../gnss/observation.ts';
import { gpsToUtcS } from '../../gnss/time.ts';
import { type TimeSpan, usualIntervalS } from '../../math/series/sampling.ts';
import { median } from '../../math/statistics/samples.ts';
import type { Drive, Input } from '../../model/drive.ts';
import type { Fix } from '../../model/sink.ts';
import { damageWarning, TallySink } from '../../model/tally.ts';
import type { RawTrackOptions } from './tracker.ts';

/** Consecutive files may both hold the epoch at which one ends and the next begins. */
const SHARED_EDGE_S = 1;
/** The usual interval is judged from this many epochs. */
const EPOCHS_TIMED = 256;

/** The first pass over inputs, in flat memory: gathers all ephemerides, and when each input has raw measurements. */
export class RawSurvey extends TallySink {
  readonly ephemerides = new EphemerisStore();
  readonly rawSpans = new Map<Input, TimeSpan>();
  private readonly givenEphemerides: Ephemeris[] = [];
  private inputEphemerides: Ephemeris[] = [];
  private readonly firstTimesS: number[] = [];
  private span: TimeSpan | undefined;
  datedFixUtcS = Number.NaN;

  get hasRawEpochs(): boolean {
    return this.rawSpans.size > 0 || this.span !== undefined;
  }

  /** Some observations were dropped, since nothing in their own input said which week they are of. */
  get lacksDate(): boolean {
    return 'no date' in this.tally().skipped;
  }

  collect(input: Input, onProgress?: (share: number) => void): void {
    input.read(this, onProgress);
    if (this.span) this.rawSpans.set(input, this.span);
    else for (const ephemeris of this.inputEphemerides) this.givenEphemerides.push(ephemeris);
    this.span = undefined;
    this.inputEphemerides = [];
  }

  override fix(fix: Fix): void {
    if (fix.dated) this.datedFixUtcS = fix.timeS;
  }

  override observations(epoch: ObservationEpoch): void {
    const timeS = gpsToUtcS(epoch.time);
    this.span ??= { startS: timeS, endS: timeS };
    this.span.endS = timeS;
    if (this.firstTimesS.length < EPOCHS_TIMED) this.firstTimesS.push(timeS);
  }

  override ephemeris(ephemeris: Ephemeris): void {
    this.ephemerides.add(ephemeris);
    if (!this.span) this.inputEphemerides.push(ephemeris);
  }

  source(): RawSource {
    const { ephemerides, givenEphemerides } = this;
    const intervalS = usualIntervalS(this.firstTimesS);
    return { inputs: this.chooseRawInputs(), ephemerides, givenEphemerides, intervalS };
  }

  /** The inputs to solve, in time order. Of those that overlap, and so are of different receivers, the first given. */
  private chooseRawInputs(): [Input, TimeSpan][] {
    const chosen: [Input, TimeSpan][] = [];
    for (const [input, span] of this.rawSpans) {
      const rival = chosen.find(
        ([, { startS, endS }]) => Math.min(endS, span.endS) - Math.max(startS, span.startS) > SHARED_EDGE_S,
      );
      if (!rival) chosen.push([input, span]);
      else {
        this.warn(
          `${input.name} and ${rival[0].name} hold raw measurements of the same time. ` +
            `Those of ${rival[0].name} are used, since it was given first.`,
        );
      }
    }
    return chosen.sort(([, a], [, b]) => a.startS - b.startS);
  }
}

/** Reads every input into a new survey, and all of them again if one needed a date that another holds. */
export function surveyInputs<Survey extends RawSurvey>(
  inputs: Input[],
  create: () => Survey,
  onProgress?: (share: number, survey: Survey) => void,
  roughUtcS = Number.NaN,
): Survey {
  const survey = create();
  survey.roughUtcS = roughUtcS;
  for (const [index, input] of inputs.entries()) {
    survey.collect(input, onProgress && ((share) => onProgress((index + share) / inputs.length, survey)));
  }
  const damage = damageWarning(survey.tally());
  if (damage) survey.warn(damage);
  if (!survey.lacksDate || !Number.isNaN(roughUtcS)) return survey;
  const knownUtcS = survey.datedFixUtcS || median(survey.ephemerides.all().map(({ toe }) => gpsToUtcS(toe)));
  return Number.isNaN(knownUtcS) ? survey : surveyInputs(inputs, create, onProgress, knownUtcS);
}

/** All that it takes to read a drive's raw measurements again. They are never held in memory. */
export interface RawSource {
  /** In time order. */
  inputs: [Input, TimeSpan][];
  ephemerides: EphemerisStore;
  /** Those from navigation files, which did not have to be waited for. */
  givenEphemerides: Ephemeris[];
  intervalS: number;
}

/** Hands over the raw epochs, each valid only during the call, and gives the decoders' warnings. */
export function readRawEpochs(
  { inputs }: RawSource,
  onEpoch: (epoch: ObservationEpoch) => void,
  onProgress?: (share: number) => void,
  onEphemeris?: (ephemeris: Ephemeris) => void,
): string[] {
  return inputs.flatMap(([input, { startS }], index) => {
    const sink = new TallySink();
    const ephemerides = onEphemeris !== undefined;
    sink.wants = { fixes: false, sky: false, observations: true, rawOnly: true, ephemerides };
    sink.roughUtcS = startS;
    sink.observations = onEpoch;
    if (onEphemeris) sink.ephemeris = onEphemeris;
    input.read(sink, onProgress && ((share) => onProgress((index + share) / inputs.length)));
    return [...sink.warnings];
  });
}

/**
 * For the methods that are solved only when they are asked for, by the tracks of a drive with raw measurements.
 * Beside the drive and not in it, since a drive is plain data. A copy in another thread or the cache has none.
 */
export const keptSources = new WeakMap<Drive['tracks'], { source: RawSource; options: RawTrackOptions }>();
