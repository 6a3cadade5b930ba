import type { Autopilot, Load, Parameters } from '../../compass/three-axis/autopilots/autopilot.ts';
import type { ThreeAxis } from '../../compass/three-axis/model.ts';
import type { TermGroup } from '../../compass/three-axis/terms.ts';
import type { EulerDeg, Vector3 } from '../../math/rotations.ts';

/** The name of the reference. */
export const ATTITUDE = 'attitude';

/** The RMS errors of the field and of the heading that it gives. */
export interface FieldScore {
  fieldMg: number;
  headingDeg: number;
}

/** One for each sample, and three of each field: in the body's axes and in milligauss. The fitted one is held out. */
export type FieldSeries = Record<'timeS' | 'load' | 'fittedErrorDeg' | 'expected' | 'flown' | 'fitted', Float64Array>;

/** One compass against the attitude. Sizes are those of its errors as it was flown. */
export interface FlightCompass {
  source: string;
  /** The sources that hold the same sensor's field after the flown calibration. */
  alsoLoggedAs: string[];
  /** `as-good`: the fit gains under a degree. `uncertain`: see `doubt`. */
  status: 'improved' | 'as-good' | 'uncertain';
  /** Why the fit is not to be relied on. With another status than `uncertain`, it is still far better than what was flown. */
  doubt: 'rotation' | 'few-headings' | 'unexplained' | 'fixed-rotation' | null;
  samples: number;
  flown: FieldScore;
  /** Held out, unless the whole fit leaves more. */
  fitted: FieldScore;
  inSample: FieldScore;
  rotation: {
    wrong: boolean;
    /** The standard rotation's number, or null for a custom one. With no parameters, it is from the axes as logged. */
    number: number | null;
    eulerDeg: EulerDeg;
    /** How far the flown rotation is from it. */
    errorDeg: number;
    marginNats: number;
    /** The parameter that sets it, and the value that was flown. */
    parameter: string | null;
    flownNumber: number | null;
  };
  /** The terms that the flight shows to be wrong, and of those the ones that the correction cannot hold. */
  supported: TermGroup[];
  unheld: TermGroup[];
  offsetMg: Vector3;
  scale: number;
  misalignmentDeg: number;
  /** For each ampere, or for full throttle. */
  motorMg: Vector3;
  /** The RMS of what that does to the heading. */
  motorDeg: number;
  /** Positive when the compass is late against the IMU. */
  lagS: number;
  /** Of the corrected heading round a level circle. */
  circleSigmaDeg: number;
  /** From the samples as logged to the field as flown, and on to the true one: in the body's axes and in µT. */
  asFlown: ThreeAxis;
  correction: ThreeAxis;
  /** Whether `parameters` are the fit's. Otherwise they are those that were flown. */
  changed: boolean;
  /** Every calibration parameter of it that the firmware has. Empty when the log does not give them. */
  parameters: Parameters;
  putFirst: [name: string, value: number] | null;
  series: FieldSeries;
}

/** The three-axis fit of every compass in a log. */
export interface Flight {
  autopilot: Autopilot['name'] | null;
  /** What the motors' field is fitted to. */
  load: Load | null;
  field: { model: string; totalUt: number };
  /** In the autopilot's order of priority. */
  compasses: FlightCompass[];
  /** The one to put first. Null when none is certain. */
  best: string | null;
  /** What the log lacks for a whole answer. */
  missing: ('current' | 'parameters' | 'second-compass')[];
  /** The flown value of each parameter that is written, and those that all compasses share. */
  flownParameters: Parameters;
  sharedParameters: Parameters;
}

/** That of an analysis's own compass. */
export function fitOf({ flight, source }: { flight?: Flight | null; source: string }): FlightCompass | undefined {
  return flight?.compasses.find((fit) => fit.source === source || fit.alsoLoggedAs.includes(source));
}

/** For JSON, which has no room for every sample. */
export function withoutSeries(flight: Flight): object {
  return { ...flight, compasses: flight.compasses.map(({ series: _, ...figures }) => figures) };
}
