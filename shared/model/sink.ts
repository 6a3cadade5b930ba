import type { Ephemeris } from '../gnss/ephemeris.ts';
import type { ObservationEpoch } from '../gnss/observation.ts';
import type { SignedAxis } from '../math/rotations.ts';
import type { FieldUnit } from './field-units.ts';
import type { PlatformKind } from './platform.ts';
import type { ReadingValues } from './readings.ts';

/** Ordered from worst to best, so that a selection can ask for "at least". */
export const FIX_QUALITY = { none: 0, estimated: 1, single: 2, differential: 3, rtkFloat: 4, rtkFixed: 5 } as const;

/** One epoch of a receiver's own solution. In every record an unknown number is NaN, never zero. */
export interface Fix {
  /** The device, as the user would name it. Fixes of different sources are never blended. */
  source: string;
  /** Of a source that is offered, but chosen only when nothing else is there. */
  secondary?: boolean;
  /** Speed and course are not for the positions to correct: the user stated their units, or the times are a guess. */
  settled?: boolean;
  /** UTC as Unix seconds if `dated`. Otherwise seconds on an unbroken scale of the source's own. */
  timeS: number;
  dated: boolean;
  /** The logger's clock when the epoch began to arrive: Unix seconds, or seconds since any start. */
  hostS: number;
  /** The sink's `compassSamples` when the epoch began: the only clock that a plain log has. */
  compassSamplesBefore: number;
  latDeg: number;
  lonDeg: number;
  /** Above the ellipsoid, or above sea level where the source gives no geoid separation. */
  heightM: number;
  speedMps: number;
  /** From true north. */
  courseDeg: number;
  vuMps: number;
  /** The receiver's own one-sigma figures, per horizontal axis. */
  sigmaVelocityMps: number;
  sigmaPositionM: number;
  /** One of `FIX_QUALITY`. */
  quality: number;
  satellites: number;
  hdop: number;
  /** The mean over the satellites that are tracked. */
  cn0DbHz: number;
  /** The magnetic variation that the source states, positive east. */
  variationDeg: number;
}

export type { SignedAxis };

/** Which of a sensor's right-handed axes point forward and down in the vehicle. */
export interface SensorAxes {
  forward: SignedAxis;
  down: SignedAxis;
}

/** What holds for every sample of one compass. A decoder passes the same object with each of them. */
export interface CompassSource {
  /** Such as `$HCHDG` or `WitMotion`. Samples of different sources are never blended. */
  name: string;
  /** Of the device's own heading. A heading computed from the field is always magnetic. */
  headingReference: 'magnetic' | 'true';
  fieldUnit: 'uT' | 'counts';
  /** What the log wrote the field in, before it became `fieldUnit`. A correction for the device is written in it. */
  loggedUnit?: FieldUnit;
  /** As the format documents them; null where it does not. */
  axes: SensorAxes | null;
  /** What senses the heading, where the format says. */
  kind?: 'magnetic' | 'dual-antenna' | 'inertial';
  /** Offered, but chosen only when nothing else is there. */
  secondary?: boolean;
  /** Its `utcS` is only the time of day, which the drive dates. */
  timeOfDay?: boolean;
  /** Of a field: the name of the same sensor's own heading, where that comes in other messages. */
  fieldOf?: string;
  /** For scripts that predate `Drive.platform`: that is `multirotor`. */
  movesSideways?: boolean;
  /** What a table leaves open about its heading, each as the question to put if the drive does not settle it. */
  assumed?: { sense?: string; north?: string; readAs?: 'clockwise' | 'enu' };
}

export interface CompassSample {
  source: CompassSource;
  /** See `Fix.hostS`. */
  hostS: number;
  /** When the device says that it measured, on the scale of `Fix.timeS`. It outranks `hostS`. */
  utcS: number;
  /** The device's own heading, clockwise, with any deviation that it states applied. The drive screens and wraps it. */
  headingDeg: number;
  variationDeg: number;
  /** The field in the sensor's axes. */
  fieldX: number;
  fieldY: number;
  fieldZ: number;
  /** The unit vector towards the ground in the same axes, from the device's attitude, never from raw acceleration. */
  downX: number;
  downY: number;
  downZ: number;
}

/** A gyro and accelerometer. Under the name of a compass, it is the same device and has the same axes. */
export interface InertialSource {
  name: string;
  rateUnit: 'deg/s' | 'unknown';
  accelerationUnit: 'm/s2' | 'unknown';
  axes: SensorAxes | null;
}

/** The gyro and the accelerometer may come as samples of their own, each with the other unknown. */
export interface InertialSample {
  source: InertialSource;
  /** See `CompassSample`. */
  hostS: number;
  utcS: number;
  /** Right-handed, about the sensor's axes. */
  rateX: number;
  rateY: number;
  rateZ: number;
  /** Specific force, which points up at rest. */
  accelerationX: number;
  accelerationY: number;
  accelerationZ: number;
}

/** What a device says of itself. `name` is that of its source. */
export interface DeviceIdentity {
  name: string;
  model?: string;
  serialNumber?: string;
  firmware?: string;
}

/** What a log states of its vehicle. */
export interface VehicleFacts {
  /** Where a log may hold several: which one this is, and the names of sources that it carries. */
  id?: string;
  sources?: string[];
  platform?: PlatformKind;
  /** An autopilot's, by their names. */
  parameters?: Record<string, number>;
}

export interface SkySatellite {
  /** Such as `G08`; `S` stands for SBAS. */
  satellite: string;
  azimuthDeg: number;
  elevationDeg: number;
  cn0DbHz: number;
  used: boolean;
}

/** Where decoders put what they read. A sink may keep the records: decoders do not reuse them. */
export interface RecordSink {
  /** What the sink has no use for, a decoder need not build. */
  readonly wants: {
    readonly fixes: boolean;
    readonly sky: boolean;
    readonly observations: boolean;
    /** It takes raw data alone, and is done with each epoch's observations when it returns, so they may be reused. */
    readonly rawOnly?: boolean;
    readonly inertial?: boolean;
    /** Wanted unless this is false. */
    readonly ephemerides?: boolean;
  };
  /** How many samples `compass` has taken. A sink that orders inertial samples by it counts those too. */
  readonly compassSamples: number;
  /** A time within three days of the data, for formats that give only the time of week. NaN if unknown. */
  readonly roughUtcS: number;
  fix(fix: Fix): void;
  sky(satellites: SkySatellite[]): void;
  compass(sample: CompassSample): void;
  inertial(sample: InertialSample): void;
  /** `source` names the message or device: of several that give one quantity, the drive keeps the fullest. */
  readings(source: string, hostS: number, values: ReadingValues): void;
  /** Reports add up, and a later value replaces an earlier one. */
  vehicle(facts: VehicleFacts): void;
  /** Reports under one name add up. */
  device(identity: DeviceIdentity): void;
  /** Called for every raw epoch. The list of observations may be left empty unless they are wanted. */
  observations(epoch: ObservationEpoch): void;
  ephemeris(ephemeris: Ephemeris): void;
  /** Counts one message that was understood. `kind` is such as `NMEA RMC` or `UBX NAV-PVT`: protocol first. */
  read(kind: string): void;
  /** Counts one well-formed message of a kind that we have no use for. */
  ignored(kind: string): void;
  /** Counts something damaged or unreadable. Reasons come from a small fixed set, such as `bad checksum`. `kind` is what it seems to be. */
  skipped(reason: string, bytes: number, kind?: string): void;
  /** A sentence for the user. Repeats are dropped. */
  warn(message: string): void;
  /** The data says that it comes from the simulator. */
  simulated(): void;
}

/** The same sink, but for the methods that are given. */
export function overriding(sink: RecordSink, methods: Partial<RecordSink>): RecordSink {
  return new Proxy(sink, {
    get(_, key: keyof RecordSink) {
      const member = methods[key] ?? sink[key];
      return typeof member === 'function' ? member.bind(sink) : member;
    },
  });
}

/** Turns bytes into records, at any chunk size and in bounded memory. */
export interface Decoder {
  /** `hostS` is the chunk's arrival time, or NaN. The decoder keeps no reference to the bytes. */
  push(bytes: Uint8Array, hostS: number): void;
  finish(): void;
}

/** Why such a fix is skipped. */
export const NOWHERE = 'fix at 0° N 0° E';

/** Until they have a fix, some receivers and most loggers write zeros, and may call them valid. */
export function isNowhere({ latDeg, lonDeg }: Fix): boolean {
  return latDeg === 0 && lonDeg === 0;
}

export function hasFix(fix: Fix): boolean {
  return fix.quality !== FIX_QUALITY.none && !isNowhere(fix);
}

export function blankFix(source: string): Fix {
  return {
    source,
    timeS: Number.NaN,
    dated: false,
    hostS: Number.NaN,
    compassSamplesBefore: 0,
    latDeg: Number.NaN,
    lonDeg: Number.NaN,
    heightM: Number.NaN,
    speedMps: Number.NaN,
    courseDeg: Number.NaN,
    vuMps: Number.NaN,
    sigmaVelocityMps: Number.NaN,
    sigmaPositionM: Number.NaN,
    quality: Number.NaN,
    satellites: Number.NaN,
    hdop: Number.NaN,
    cn0DbHz: Number.NaN,
    variationDeg: Number.NaN,
  };
}

export function blankCompassSample(source: CompassSource, hostS: number): CompassSample {
  return {
    source,
    hostS,
    utcS: Number.NaN,
    headingDeg: Number.NaN,
    variationDeg: Number.NaN,
    fieldX: Number.NaN,
    fieldY: Number.NaN,
    fieldZ: Number.NaN,
    downX: Number.NaN,
    downY: Number.NaN,
    downZ: Number.NaN,
  };
}

export function blankInertialSample(source: InertialSource, hostS: number): InertialSample {
  return {
    source,
    hostS,
    utcS: Number.NaN,
    rateX: Number.NaN,
    rateY: Number.NaN,
    rateZ: Number.NaN,
    accelerationX: Number.NaN,
    accelerationY: Number.NaN,
    accelerationZ: Number.NaN,
  };
}
