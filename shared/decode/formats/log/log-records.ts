import { isUnixTime } from '../../../gnss/time.ts';
import { times } from '../../../math/rotations.ts';
import { DEG_PER_RAD, wrap360Deg } from '../../../math/series/angles.ts';
import { type FieldUnit, MICROTESLA_PER_UNIT } from '../../../model/field-units.ts';
import {
  blankCompassSample,
  blankFix,
  blankInertialSample,
  type CompassSample,
  type CompassSource,
  type Fix,
  hasFix,
  type InertialSource,
  type RecordSink,
  type SensorAxes,
} from '../../../model/sink.ts';
import { type Attitude, Leveller } from './attitude.ts';
import { Damage, SteadyClock } from './damage.ts';

const FORWARD_RIGHT_DOWN: SensorAxes = { forward: '+x', down: '+z' };
export const STANDARD_GRAVITY_MPS2 = 9.80665;
export const UNKNOWN_VECTOR = [Number.NaN, Number.NaN, Number.NaN];

/** Beyond any sensor's range, and so damage. */
const LARGEST_READING = 1e9;
const FASTEST_MPS = 10_000;

type North = CompassSource['headingReference'];
type Axes = CompassSource['axes'];

export function headingSource(name: string, headingReference: North, kind?: CompassSource['kind']): CompassSource {
  return { name, headingReference, kind, fieldUnit: 'uT', axes: null };
}

export function fieldSource(name: string, loggedUnit: FieldUnit, axes: Axes = FORWARD_RIGHT_DOWN): CompassSource {
  return { name, headingReference: 'magnetic', fieldUnit: loggedUnit === 'counts' ? 'counts' : 'uT', loggedUnit, axes };
}

export function inertialSource(name: string, axes: Axes = FORWARD_RIGHT_DOWN): InertialSource {
  return { name, rateUnit: 'deg/s', accelerationUnit: 'm/s2', axes };
}

export function setVelocity(fix: Fix, eastMps: number, northMps: number, upMps: number): void {
  fix.speedMps = Math.hypot(eastMps, northMps);
  fix.courseDeg = wrap360Deg(Math.atan2(eastMps, northMps) * DEG_PER_RAD);
  fix.vuMps = upMps;
}

const isReading = (value: number): boolean => Math.abs(value) < LARGEST_READING;

/** What the readers of log files share on the way to the sink. All times but a fix's own are by the log's clock. */
export class LogRecords {
  /** Of the file or the link. */
  readonly name: string;
  readonly sink: RecordSink;
  readonly damage: Damage;
  readonly leveller: Leveller;
  private readonly levellers: Leveller[] = [];
  private readonly compassSources = new Map<string, CompassSource>();
  private readonly inertialSources = new Map<string, InertialSource>();
  private readonly parameters = new Map<string, number>();
  private readonly receivers = new Map<string, { undated: Fix[]; offsetS: number; clock: SteadyClock }>();

  constructor(name: string, sink: RecordSink) {
    this.name = name;
    this.sink = sink;
    this.damage = new Damage(sink);
    this.leveller = this.newLeveller();
  }

  /** For one of several vehicles. */
  newLeveller(): Leveller {
    return this.levellers[this.levellers.push(new Leveller(this.sink)) - 1];
  }

  /** What has been handed over so far. */
  get holds(): { fixes: boolean; compass: boolean } {
    return { fixes: this.receivers.size > 0, compass: this.compassSources.size > 0 };
  }

  /** For the reader to fill, and to give to `fix`. */
  newFix(source: string, hostS: number, timeS = hostS): Fix {
    const fix = blankFix(source);
    fix.hostS = hostS;
    fix.timeS = timeS;
    fix.compassSamplesBefore = this.sink.compassSamples;
    return fix;
  }

  /** A fix that has only the log's clock is dated by the same receiver's others. */
  fix(fix: Fix): void {
    fix.dated = isUnixTime(fix.timeS);
    if (!hasFix(fix)) {
      this.sink.fix(fix);
      return;
    }
    const receiver = this.receivers.get(fix.source) ?? { undated: [], offsetS: Number.NaN, clock: new SteadyClock() };
    this.receivers.set(fix.source, receiver);
    const offsetS = fix.timeS - fix.hostS;
    const isWild = Math.abs(fix.latDeg) > 90 || Math.abs(fix.lonDeg) > 180 || Math.abs(fix.speedMps) > FASTEST_MPS;
    const isHalf = Number.isNaN(fix.latDeg) !== Number.isNaN(fix.lonDeg);
    if (isWild || isHalf || !Number.isFinite(fix.timeS) || (fix.dated && !receiver.clock.accepts(offsetS))) {
      this.damage.skipped(0);
      return;
    }
    if (fix.dated) receiver.offsetS = offsetS;
    else receiver.undated.push(fix);
    if (!Number.isNaN(receiver.offsetS)) {
      for (const early of receiver.undated.splice(0)) {
        this.sink.fix({ ...early, timeS: early.hostS + receiver.offsetS, dated: true });
      }
    }
    if (fix.dated) this.sink.fix(fix);
  }

  heading(source: CompassSource, hostS: number, headingDeg: number, variationDeg = Number.NaN): void {
    if (!isReading(headingDeg)) return;
    const sample = this.newSample(source, hostS);
    // An impossible angle is left for the drive to repair or to drop.
    sample.headingDeg = Math.abs(headingDeg) <= 360 ? wrap360Deg(headingDeg) : headingDeg;
    sample.variationDeg = variationDeg;
    this.sink.compass(sample);
  }

  antennaHeading(name: string, hostS: number, headingDeg: number): void {
    this.heading(headingSource(name, 'true', 'dual-antenna'), hostS, headingDeg);
  }

  /** An estimator's, which has the declination applied. It gives the field samples their tilt. */
  attitude(name: string, hostS: number, { headingDeg, down }: Attitude, leveller = this.leveller): void {
    leveller.attitude(hostS, down);
    this.heading({ ...headingSource(name, 'true', 'inertial'), secondary: false }, hostS, headingDeg);
  }

  /** In the source's logged unit. With no leveller it has no tilt. A field of exactly zero is a sensor that is not there. */
  field(source: CompassSource, hostS: number, logged: number[], leveller: Leveller | null = this.leveller): void {
    const field = times(logged, MICROTESLA_PER_UNIT[source.loggedUnit ?? 'uT']);
    if (!field.every(isReading) || field.every((value) => value === 0)) return;
    const sample = this.newSample(source, hostS);
    [sample.fieldX, sample.fieldY, sample.fieldZ] = field;
    if (leveller) leveller.field(sample);
    else this.sink.compass(sample);
  }

  inertial(source: InertialSource, hostS: number, rate: number[], acceleration: number[]): void {
    if (!this.sink.wants.inertial) return;
    const values = [...rate, ...acceleration].map((value) => (isReading(value) ? value : Number.NaN));
    if (values.every((value) => value === 0 || Number.isNaN(value)) && rate.every((value) => value === 0)) return;
    if (values.every(Number.isNaN)) return;
    const sample = blankInertialSample(firstOfItsName(this.inertialSources, source), hostS);
    [sample.rateX, sample.rateY, sample.rateZ, sample.accelerationX, sample.accelerationY, sample.accelerationZ] =
      values;
    this.sink.inertial(sample);
  }

  /** An autopilot's. A name or value that no autopilot has is damage. */
  parameter(name: string, value: number, hostS: number): void {
    const before = this.parameters.get(name);
    if (value === before || !Number.isFinite(value) || !/^[A-Z]\w{0,15}$/.test(name)) return;
    this.parameters.set(name, value);
    if (before === undefined) this.sink.vehicle({ parameters: { [name]: value } });
    else if (/^(COMPASS_|CAL_MAG)/.test(name)) this.sink.readings(name, hostS, { [`parameter ${name}`]: value });
  }

  finish(): void {
    for (const leveller of this.levellers) leveller.flush();
    for (const { undated } of this.receivers.values()) for (const fix of undated) this.sink.fix(fix);
    this.damage.report(this.name);
  }

  private newSample(source: CompassSource, hostS: number): CompassSample {
    const known = firstOfItsName(this.compassSources, source);
    // A log may show only after the first samples that they are uncalibrated.
    return blankCompassSample(source.secondary && !known.secondary ? Object.assign(known, source) : known, hostS);
  }
}

/** A sink is promised the same object with every sample of a source. */
function firstOfItsName<Source extends { name: string }>(known: Map<string, Source>, source: Source): Source {
  if (!known.has(source.name)) known.set(source.name, source);
  return known.get(source.name) as Source;
}
