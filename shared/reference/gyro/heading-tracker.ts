import type { Inertial } from '../../model/inertial.ts';
import type { Track } from '../../model/track.ts';
import { type AidedHeading, blend } from './blend.ts';
import { CompassSensor, type CompassSeries } from './compass-sensor.ts';
import { type Course, CoursePicker, isParkedAt } from './course.ts';
import { type GyroMounting, isSameMounting, MountingSearch } from './gyro-mounting.ts';
import { GyroSensor } from './gyro-sensor.ts';
import { RestingHold } from './resting-hold.ts';
import { CausalHeading } from './sensor-heading.ts';

/** When the gyro's mounting is found, this much of the past is gone over again with it. */
const REMEMBERED_S = 600;
/** Longer than any course waits for its gyro. */
const LONGEST_WAIT_S = 10;
const LONGEST_OUTAGE_S = 3600;

/** Where the platform points now, from the past alone, in bounded memory. All times are on the track's scale. */
export class HeadingTracker {
  private readonly picker = new CoursePicker();
  private readonly compass = new CompassSensor();
  private readonly hold = new RestingHold();
  private courses: Course[] = [];
  private byCompass: CausalHeading | undefined;
  private search: MountingSearch | undefined;
  private unsearched: Course[] = [];
  private byGyro: { mounting: GyroMounting; heading: CausalHeading } | undefined;
  private nowS = Number.NEGATIVE_INFINITY;
  private forgottenS = Number.NEGATIVE_INFINITY;

  /** At the latest time that any source has reached. */
  get heading(): AidedHeading {
    return this.headingAt(this.nowS);
  }

  /** New rows of an unfiltered track, of the compass, and of one gyro. Another gyro's name starts that part afresh. */
  take(rows: Track, headings: CompassSeries | null, inertial: Pick<Inertial, 'source' | 'samples'> | null): void {
    for (const course of this.picker.pick(rows)) this.pushCourse(course);
    for (let i = 0; headings && i < headings.timeS.length; i++) this.pushHeading(headings, i);
    for (let i = 0; inertial && i < inertial.samples.length; i++) this.pushInertial(inertial, i);
    this.catchUp();
  }

  pushCourse(course: Course): void {
    this.courses.push(course);
    if (this.search) this.unsearched.push(course);
    this.byCompass?.push(course);
    this.byGyro?.heading.push(course);
    this.reach(course.timeS);
  }

  pushHeading(headings: CompassSeries, row: number): void {
    this.compass.push(headings, row);
    if (Number.isNaN(this.compass.history.latestS)) return;
    this.byCompass ??= new CausalHeading(this.compass, []);
    this.reach(this.compass.history.latestS);
  }

  pushInertial({ source, samples }: Pick<Inertial, 'source' | 'samples'>, row: number): void {
    if (this.search?.gyro.source.name !== source.name) {
      this.search = new MountingSearch(source);
      this.unsearched = [];
      this.byGyro = undefined;
    }
    this.search.gyro.push(samples, row);
    this.reach(samples.timeS[row]);
  }

  /** `timeS` is at or near the latest time. */
  headingAt(timeS: number): AidedHeading {
    this.catchUp();
    const parked = isParkedAt(timeS, this.courses.at(-1));
    const byCompass =
      this.byCompass && this.hold.steady(timeS, this.byCompass.at(timeS), parked, this.compass.wanderDeg);
    return blend(this.byGyro?.heading.at(timeS), byCompass);
  }

  private reach(timeS: number): void {
    if (timeS > this.nowS) this.nowS = timeS;
  }

  private catchUp(): void {
    this.searchMounting();
    this.byGyro?.heading.catchUp(this.nowS);
    this.byCompass?.catchUp(this.nowS);
    if (this.nowS - this.forgottenS < 2 * REMEMBERED_S) return;
    // The filters stand at the latest course, so what came since is kept too.
    const sinceS = Math.min(Math.max(this.nowS - (this.courses.at(-1)?.timeS ?? this.nowS), 0), LONGEST_OUTAGE_S);
    const beforeS = this.nowS - sinceS - REMEMBERED_S;
    this.forgottenS = this.nowS - REMEMBERED_S;
    this.courses = this.courses.filter(({ timeS }) => timeS > beforeS + LONGEST_WAIT_S);
    this.compass.history.forgetBefore(beforeS);
    this.search?.gyro.history.forgetBefore(beforeS);
  }

  private searchMounting(): void {
    const { search, unsearched } = this;
    const reachedS = Math.max(search?.gyro.history.latestS || 0, this.nowS - LONGEST_WAIT_S);
    if (!search || !(unsearched[0]?.timeS <= reachedS)) return;
    while (unsearched[0]?.timeS <= reachedS) search.push(unsearched.shift() as Course);
    const { gyro, mounting } = search;
    if (!mounting) this.byGyro = undefined;
    else if (!this.byGyro || !isSameMounting(this.byGyro.mounting, mounting)) {
      const earlier = this.courses.filter(({ timeS }) => timeS >= gyro.history.firstS);
      this.byGyro = { mounting, heading: new CausalHeading(new GyroSensor(gyro, mounting), earlier) };
    }
  }
}
