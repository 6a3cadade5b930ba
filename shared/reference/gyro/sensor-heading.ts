import { type Course, LONGEST_STEP_S, outageAt } from './course.ts';
import { History } from './history.ts';
import { type Lag, LagSearch, LONGEST_LAG_S } from './lag-search.ts';
import { OffsetFilter, type Step } from './offset-filter.ts';
import { type AngleEstimate, OFFSET, type TurnSensor } from './turn-sensor.ts';

/** The smoother steps through an outage by this much, in at most so many steps. */
const OUTAGE = { stepS: 1, mostSteps: 600 };
/** Between where a platform points and where it goes, however well they seem to agree. */
const LEAST_SLIP_DEG = 0.2;

function headingOf(sensor: TurnSensor, ownS: number, lag: Lag, { deg, varianceDeg2 }: AngleEstimate): AngleEstimate {
  const passingDeg2 = (sensor.rateDegps(ownS) * lag.sigmaS) ** 2 + sensor.passingVarianceDeg2(ownS);
  return { deg: sensor.angleDeg(ownS) + deg, varianceDeg2: varianceDeg2 + passingDeg2 + LEAST_SLIP_DEG ** 2 };
}

/** One sensor's heading from the past alone. A course waits until the sensor has got as far. */
export class CausalHeading {
  private readonly search: LagSearch;
  private readonly filter: OffsetFilter;
  private readonly unsearched: Course[];
  private readonly unfiltered: Course[];

  constructor(sensor: TurnSensor, earlier: Course[]) {
    this.search = new LagSearch(sensor);
    this.filter = new OffsetFilter(sensor, false);
    this.unsearched = [...earlier];
    this.unfiltered = [...earlier];
  }

  push(course: Course): void {
    this.unsearched.push(course);
    this.unfiltered.push(course);
  }

  /** Takes what can be taken. What the sensor has not reached well before `nowS`, it never will. */
  catchUp(nowS: number): void {
    const { search, filter, unsearched, unfiltered } = this;
    const reachedS = Math.max(filter.sensor.history.latestS, nowS - 3 * LONGEST_LAG_S);
    const isReached = (course: Course | undefined, aheadS: number): boolean =>
      course !== undefined && course.timeS + course.reachS + aheadS <= reachedS;
    while (isReached(unsearched[0], LONGEST_LAG_S)) search.push(unsearched.shift() as Course);
    while (isReached(unfiltered[0], -search.lag.lagS)) filter.push(unfiltered.shift() as Course, search.lag);
  }

  /** `timeS` is on the course's clock. */
  at(timeS: number): AngleEstimate {
    const ownS = timeS - this.search.lag.lagS;
    return headingOf(this.filter.sensor, ownS, this.search.lag, this.filter.offsetAt(ownS));
  }
}

/** One sensor's heading from the whole drive, with the lag of the whole drive. */
export class SmoothedHeading {
  readonly lag: Lag;
  /** On the sensor's clock: a column for each state, and then the offset's variance. */
  readonly states: History;
  private readonly sensor: TurnSensor;

  constructor(sensor: TurnSensor, courses: Course[]) {
    const search = new LagSearch(sensor);
    for (const course of courses) search.push(course);
    this.sensor = sensor;
    this.lag = search.lag;
    const filter = new OffsetFilter(sensor, true);
    const { firstS, latestS } = sensor.history;
    const steps: Step[] = [];
    for (const course of withOutages(courses, firstS + this.lag.lagS, latestS + this.lag.lagS)) {
      steps.push(filter.push(course, this.lag));
      filter.kalman.mark();
    }
    const rows: number[][] = [];
    const untiedS = untiedTimesS(steps);
    let halfTurns = 0;
    filter.kalman.smooth((mark, { state, covariance }) => {
      const { scatterDeg2, walkDeg2ps, isSettled } = steps[mark];
      if (isSettled) halfTurns = 0;
      rows[mark] = [...state, Math.max(covariance[OFFSET], 0) + scatterDeg2 + Math.max(walkDeg2ps, 0) * untiedS[mark]];
      rows[mark][OFFSET] += 180 * halfTurns;
      if (steps[mark].turnedRound) halfTurns++;
    });
    this.states = new History(filter.kalman.size + 1, 0);
    for (const [mark, { timeS }] of steps.entries()) this.states.push(timeS, rows[mark]);
  }

  /** `timeS` is on the course's clock. */
  at(timeS: number): AngleEstimate {
    const { sensor, states, lag } = this;
    const ownS = timeS - lag.lagS;
    const varianceDeg2 = states.at(sensor.firstSigmas.length, ownS);
    return headingOf(sensor, ownS, lag, { deg: states.at(OFFSET, ownS), varianceDeg2 });
  }
}

/** The courses, with empty ones through each outage and out to both ends of the sensor's span. */
function* withOutages(courses: Course[], firstS: number, lastS: number): Generator<Course> {
  let timeS = Math.min(firstS, courses[0]?.timeS ?? firstS) - OUTAGE.stepS;
  yield outageAt(timeS);
  for (const course of [...courses, outageAt(Math.max(lastS, courses.at(-1)?.timeS ?? lastS) + OUTAGE.stepS)]) {
    const gapS = course.timeS - timeS;
    const steps = gapS > LONGEST_STEP_S ? Math.min(Math.round(gapS / OUTAGE.stepS), OUTAGE.mostSteps) : 1;
    for (let step = 1; step < steps; step++) yield outageAt(timeS + (gapS * step) / steps);
    yield course;
    timeS = course.timeS;
  }
}

/** For each step, the time for which a free walk has the variance of one pinned at the courses on both sides. */
function untiedTimesS(steps: Step[]): number[] {
  const distancesS = (inOrder: Step[]): number[] => {
    let tiedS = Number.POSITIVE_INFINITY;
    return inOrder.map(({ underWayS, hasCourse }) => {
      if (hasCourse) tiedS = underWayS;
      return Math.abs(underWayS - tiedS);
    });
  };
  const aheadS = distancesS(steps.toReversed()).reverse();
  return distancesS(steps).map((sinceS, i) =>
    Number.isFinite(Math.min(sinceS, aheadS[i])) ? 1 / (1 / sinceS + 1 / aheadS[i]) : 0,
  );
}
