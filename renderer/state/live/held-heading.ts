import type { LiveUpdate } from '../../../shared/drive/live/live-update.ts';
import { hasKnownValue, type Table } from '../../../shared/math/series/table.ts';
import { rowsFrom } from '../../../shared/math/series/timed-rows.ts';
import type { Track } from '../../../shared/model/track.ts';
import type { AidedHeading } from '../../../shared/reference/gyro/blend.ts';
import { HeadingTracker } from '../../../shared/reference/gyro/heading-tracker.ts';
import type { LiveHeading } from './live-heading.ts';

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
