import type { TimeSpan } from '../../math/series/sampling.ts';
import type { Histogram } from '../../math/statistics/histogram.ts';
import type { Interval } from '../../math/statistics/interval.ts';
import type { FieldUnit } from '../../model/field-units.ts';
import type { SensorAxes } from '../../model/sink.ts';
import type { Deviation, Iron } from './profile.ts';
import type { ModelNeed, Remark } from './remarks.ts';

export interface Declination {
  /** What is added to the heading: 0 when it is already true, or when the declination is unknown. */
  appliedDeg: number;
  source: 'typed' | 'model' | 'log' | 'true-heading' | 'unknown';
  origin:
    | { from: 'typed' | 'profile' | 'profile-bias' | 'true-heading' | 'nowhere' }
    | { from: 'model'; model: string; latDeg: number; lonDeg: number; utcS: number }
    | { from: 'log'; modelLacks: ModelNeed };
  /** The model's one-sigma uncertainty. NaN for other sources. */
  sigmaDeg: number;
  /** The model's field strength at that place and date, whatever the source. */
  modelFieldUt: number;
  remarks: Remark[];
}

/** The compass at rest. */
export interface Stationary {
  samples: number;
  durationS: number;
  /** Of the longest span, as the sensor gives it: without declination or bias. */
  meanDeg: number;
  /** Each span is taken about its own mean. */
  sigmaMagDeg: number;
  sigmaIntervalDeg: Interval;
  /** In the longest span: the mean of its last tenth minus that of its first. */
  driftDeg: number;
  peakToPeakDeg: number;
  /** Of the headings about their mean. */
  histogram: Histogram;
  allan: { tauS: number; deviationDeg: number }[];
  spans: TimeSpan[];
  /** The vehicle or the sensor moved during the measurement. */
  moved: boolean;
  remarks: Remark[];
}

export interface Coverage {
  /** Samples in each of twelve 30° sectors, clockwise from north. */
  sectorCounts: number[];
  sectorsCovered: number;
}

export interface IronFit {
  /** Null when the drive cannot determine it; `remarks` then says why. */
  iron: Iron | null;
  /** Whether soft iron was fitted too. Otherwise the matrix is the identity. */
  soft: boolean;
  /** The field did not trace a circle by itself, and the offset was fitted to the azimuth. */
  aided: boolean;
  /** One sigma of the offset along each axis, in the unit of the field. */
  offsetSigma: number;
  /** RMS distance from the fitted curve, as a percentage of its radius. */
  residualPercent: number;
  /** The same for each fifth of the time, fitted to the other four. */
  heldOutResidualPercent: number;
  coverage: Coverage;
  remarks: Remark[];
}

/** Deviation, latency and bias, fitted together. */
export interface MotionFit {
  /** The constant A of the deviation curve. */
  biasDeg: number;
  biasIntervalDeg: Interval;
  /** Positive when the GNSS is late. NaN when the drive cannot determine it. */
  latencyS: number;
  latencyIntervalS: Interval;
  /** Null when the drive cannot determine it. */
  deviation: Deviation | null;
  /** One sigma of each term. */
  deviationSigma: Deviation | null;
  coverage: Coverage;
  pairs: number;
  rmsDeg: number;
  /** Each of five contiguous blocks of time, predicted by a fit to the other four. */
  heldOutRmsDeg: number;
  /** What the drive could not determine. */
  remarks: Remark[];
}

/** How the heading was obtained from the compass's samples. */
export interface HeadingChoice {
  source: 'device' | 'field';
  reference: 'magnetic' | 'true';
  /** Null for the device's own heading. */
  axes: SensorAxes | null;
  axesSource: 'typed' | 'profile' | 'format' | 'suggested' | 'assumed' | null;
  tiltCompensated: boolean;
  /** What the log wrote the field in. */
  fieldUnit?: FieldUnit;
}

/** What the data says about how the sensor is mounted. */
export interface Mounting {
  facing: 'forward' | 'backward' | 'left' | 'right' | 'unknown';
  /** Its heading falls when the vehicle turns right. */
  turnsWrongWay: boolean;
  /** The axes that would make a field heading point forward and turn the right way, if they differ from those used. */
  suggestedAxes: SensorAxes | null;
}
