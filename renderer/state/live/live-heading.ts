import type { AnalysisSettings } from '../../../shared/analysis/types/settings.ts';
import { resolveDeclination } from '../../../shared/compass/declination/declination.ts';
import { chooseHeading, type HeadingModel, trueHeadingsDeg } from '../../../shared/compass/heading.ts';
import type { Declination, HeadingChoice } from '../../../shared/compass/profile/results.ts';
import type { LiveUpdate } from '../../../shared/drive/live/live-update.ts';
import { wrap360Deg } from '../../../shared/math/series/angles.ts';
import { hasKnownValue, type Table, unknownColumn } from '../../../shared/math/series/table.ts';
import { rowsFrom } from '../../../shared/math/series/timed-rows.ts';
import type { Compass } from '../../../shared/model/compass.ts';
import type { CompassSource } from '../../../shared/model/sink.ts';
import type { Track } from '../../../shared/model/track.ts';
import type { AidedHeading } from '../../../shared/reference/gyro/blend.ts';
import { HeadingTracker } from '../../../shared/reference/gyro/heading-tracker.ts';
import { outcomeOf } from './analyst/outcome.ts';

/** A minute's drive changes the declination by a few hundredths of a degree. */
const DECLINATION_LIFE_S = 60;
const UNKNOWN_DECLINATION_LIFE_S = 1;

/** Turns live compass samples into true headings, with the profile and the declination of the place. */
export class LiveHeading {
  source: CompassSource | null = null;
  model: HeadingModel | null = null;
  /** Why the samples give no heading, or null. */
  problem: string | null = null;
  declination: Declination;
  readonly place = {
    latDeg: Number.NaN,
    lonDeg: Number.NaN,
    heightM: Number.NaN,
    utcS: Number.NaN,
    variationDeg: Number.NaN,
  };
  private readonly settings: AnalysisSettings;
  private declinationUntilS = Number.NEGATIVE_INFINITY;

  constructor(settings: AnalysisSettings) {
    this.settings = settings;
    this.declination = this.declinationFor(settings.declinationDeg);
  }

  /** The profile's mounting bias, or null when it has none for this heading. */
  get biasDeg(): number | null {
    return this.model?.biasDeg ?? null;
  }

  declinationFor(typedDeg: number | 'auto', profile = this.model?.profile ?? null): Declination {
    const headingReference = this.model?.choice.reference ?? 'magnetic';
    const { magneticModel } = this.settings;
    return resolveDeclination({ typedDeg, headingReference, profile, magneticModel, ...this.place });
  }

  take(update: LiveUpdate, track: Track, nowS: number): Float64Array {
    const { compassSamples: samples, compassSource: source } = update;
    if (source && samples.length > 0 && (!this.model || source.name !== this.source?.name)) {
      this.choose({ source, samples });
    }
    this.locate(update, track);
    if (nowS >= this.declinationUntilS) {
      this.declination = this.declinationFor(this.settings.declinationDeg);
      const settled = this.declination.source === 'model';
      this.declinationUntilS = nowS + (settled ? DECLINATION_LIFE_S : UNKNOWN_DECLINATION_LIFE_S);
    }
    if (!this.model) return unknownColumn(samples.length);
    const biasDeg = this.biasDeg ?? 0;
    return trueHeadingsDeg(samples, this.model, this.declination.appliedDeg).map((deg) => wrap360Deg(deg + biasDeg));
  }

  /** Which way is up, where nobody said, shows only once the drive has turned. */
  adoptAxes(choice: HeadingChoice): void {
    const isOpen = (own: HeadingChoice): boolean => own.axesSource === 'assumed' || own.axesSource === 'suggested';
    if (this.model && isOpen(this.model.choice) && isOpen(choice)) this.model = { ...this.model, choice };
  }

  private choose(compass: Compass): void {
    this.source = compass.source;
    const { result = null, problem = null } = outcomeOf(() => chooseHeading(compass, this.settings));
    this.model = result;
    this.problem = problem;
    if (result) this.declinationUntilS = Number.NEGATIVE_INFINITY;
  }

  private locate(update: LiveUpdate, track: Track): void {
    const { place } = this;
    const wasLocated = !Number.isNaN(place.latDeg + place.utcS);
    const last = track.latDeg.findLastIndex((latDeg) => !Number.isNaN(latDeg));
    if (last >= 0) {
      place.latDeg = track.latDeg[last];
      place.lonDeg = track.lonDeg[last];
      place.heightM = track.heightM[last];
    }
    if (update.fix && !Number.isNaN(update.fix.utcS)) place.utcS = update.fix.utcS;
    if (!Number.isNaN(update.variationDeg)) place.variationDeg = update.variationDeg;
    if (!wasLocated && !Number.isNaN(place.latDeg + place.utcS)) this.declinationUntilS = Number.NEGATIVE_INFINITY;
  }
}

/** Of a reloaded window's history, only this much is worth the time that it takes on the drawing thread. */
const HISTORY_S = 300;
const LIFE_S = 1.5;

/** Where the vehicle points at a standstill and in an outage, by the gyro and the compass. It is never compared. */
export class HeldHeading {
  private tracker = new HeadingTracker();
  private gyroName: string | undefined;
  private north = '';
  private sensedS = Number.NEGATIVE_INFINITY;

  /** Null once both sensors have gone quiet, or have been left to themselves for too long. */
  at(nowS: number): AidedHeading | null {
    const held = nowS - this.sensedS <= LIFE_S ? this.tracker.heading : null;
    return held && !Number.isNaN(held.headingDeg) ? held : null;
  }

  take(
    rows: Track,
    headings: Table<'timeS' | 'headingDeg'>,
    { inertial = [] }: LiveUpdate,
    compass: LiveHeading,
    nowS: number,
  ): void {
    // What was learnt of the compass does not hold once its headings are made in another way.
    const north = JSON.stringify([compass.source?.name, compass.model?.choice.axes, compass.declination.source]);
    if (north !== this.north) this.tracker = new HeadingTracker();
    this.north = north;
    this.gyroName ??= inertial.find(({ samples }) => hasKnownValue(samples.rateZ))?.source.name;
    const gyro = inertial.find(({ source }) => source.name === this.gyroName);
    const fromS = nowS - HISTORY_S;
    const recentGyro = gyro ? { source: gyro.source, samples: rowsFrom(gyro.samples, fromS) } : null;
    this.tracker.take(rowsFrom(rows, fromS), rowsFrom(headings, fromS), recentGyro);
    this.sensedS = Math.max(this.sensedS, ...headings.timeS.slice(-1), ...(gyro?.samples.timeS.slice(-1) ?? []));
  }
}
