import { z } from 'zod';
import { DEFAULT_MIN_SPEED_MPS } from '../../azimuth/azimuth.ts';
import { LONGEST_COEFFICIENT_FILE } from '../../compass/declination/coefficients.ts';
import { LONGEST_LABEL, profileSchema, sensorAxesSchema } from '../../compass/profile/profile.ts';
import { SPEED_UNIT_NAMES } from '../../math/series/speed-units.ts';
import { PLATFORMS } from '../../model/platform.ts';
import { METHODS } from '../../model/track.ts';

const auto = z.literal('auto');
export const speedMpsSchema = z.number().min(0).max(1000);
const limitDeg = z.number().min(0).max(180).nullable().default(null);

export const bandEdgesSchema = z.union([auto, z.array(speedMpsSchema).max(50)]).default('auto');

/** Times are on the scale of the drive's tracks. Once any span is marked `include`, only such spans are compared. */
const markedSpanSchema = z.object({
  startS: z.number(),
  endS: z.number(),
  mark: z.enum(['include', 'exclude', 'stationary']),
});
export type MarkedSpan = z.infer<typeof markedSpanSchema>;

export function isMarkedIn(spans: MarkedSpan[], timeS: number): boolean {
  const marks = spans.filter(({ startS, endS }) => startS <= timeS && timeS <= endS).map(({ mark }) => mark);
  return !marks.includes('exclude') && (marks.includes('include') || !spans.some(({ mark }) => mark === 'include'));
}

/** Only reversing is left out by default. */
export const selectionSchema = z.object({
  maxTurnRateDegps: z.number().positive().nullable().default(null),
  excludeReversing: z.boolean().default(true),
  /** Leave out the stretches where the magnetic field is disturbed. */
  excludeDisturbed: z.boolean().default(false),
  /** One of `FIX_QUALITY`. */
  minFixQuality: z.number().int().min(0).max(5).nullable().default(null),
  /** How far the field strength may be from the model's. */
  maxFieldErrorPercent: z.number().positive().nullable().default(null),
});

/** The first release stored `excludeReversing: false` unasked. What it stored is known by having no `excludeDisturbed`. */
const storedSelectionSchema = z.preprocess(
  (selection: z.input<typeof selectionSchema>) =>
    selection?.excludeReversing === false && selection.excludeDisturbed === undefined
      ? { ...selection, excludeReversing: undefined }
      : selection,
  selectionSchema,
);

export const LARGEST_POSITION_LIMIT_M = 100_000;

/** The user's pass or fail limits. */
export const limitsSchema = z.object({
  maxRmsDeg: limitDeg,
  maxSigmaGnssDeg: limitDeg,
  /** The GNSS sigma is judged in every band that starts here or above, and the receiver's errors from this speed. */
  fromSpeedMps: speedMpsSchema.default(0),
  maxBiasDeg: limitDeg,
  maxSigmaMagDeg: limitDeg,
  /** These three judge the receiver against a reference trajectory. */
  maxAzimuthRmsDeg: limitDeg,
  maxSpeedRmsMps: speedMpsSchema.nullable().default(null),
  maxPositionRmsM: z.number().min(0).max(LARGEST_POSITION_LIMIT_M).nullable().default(null),
});

export const LONGEST_OFFSET_M = 500;
const offsetM = z.number().min(-LONGEST_OFFSET_M).max(LONGEST_OFFSET_M);
/** Where the receiver's antenna is, from the point that the reference trajectory describes. */
const antennaOffsetSchema = z.object({ forwardM: offsetM, rightM: offsetM });
export type AntennaOffset = z.infer<typeof antennaOffsetSchema>;

export const MOST_LEGS = 6;
export const LONGEST_STEP_S = 86_400;

/** What a test asks to be driven. */
export const planSchema = z.object({
  restS: z.number().min(0).max(LONGEST_STEP_S),
  legs: z
    .array(z.object({ speedMps: speedMpsSchema.positive(), usableS: z.number().positive().max(LONGEST_STEP_S) }))
    .min(1)
    .max(MOST_LEGS),
  /** How far from a leg's speed the driving still counts. */
  tolerancePercent: z.number().min(1).max(50).default(20),
});
export type Plan = z.infer<typeof planSchema>;

export const analysisSettingsSchema = z.object({
  method: z.enum(METHODS).default('best'),
  /** `auto`: by what the log holds and how it moves. */
  platform: z.enum(['auto', ...PLATFORMS]).default('auto'),
  /** `auto`: the profile's choice, else the device's heading, else the field. */
  heading: z.enum(['auto', 'device', 'field']).default('auto'),
  /** Null: the profile's, else the format's, else a suggestion from the data. */
  axes: sensorAxesSchema.nullable().default(null),
  /** False takes the field as level although the device gives its attitude. */
  useAttitude: z.boolean().default(true),
  /** Positive east. `auto`: the profile's, else the World Magnetic Model, else the log's own variation. */
  declinationDeg: z.union([auto, z.number().min(-180).max(180)]).default('auto'),
  /** `auto`: the profile's, else the circular mean of the differences. */
  biasDeg: z.union([auto, z.number().min(-360).max(360)]).default('auto'),
  /** `auto`: spans marked stationary, else the profile's, else the parked stretches. It is never assumed. */
  sigmaMagDeg: z.union([auto, z.number().min(0).max(180)]).default('auto'),
  /** For the prediction of equation 9. `auto`: what the track states, else the paper's 0.3 m/s. */
  sigmaVelocityMps: z.union([auto, z.number().positive().max(100)]).default('auto'),
  minSpeedMps: speedMpsSchema.default(DEFAULT_MIN_SPEED_MPS),
  /** Where bands meet. `auto`: round speeds of `speedUnit` around the paper's legs, or finer for a slow vehicle. */
  bandEdgesMps: bandEdgesSchema,
  /** The calibration is always fitted. This gives it as `refined` too, and puts it into a saved profile. */
  refine: z.boolean().default(false),
  profile: profileSchema.nullable().default(null),
  selection: storedSelectionSchema.prefault({}),
  spans: z.array(markedSpanSchema).max(1000).default([]),
  limits: limitsSchema.prefault({}),
  /** The name of a source of true heading, or `auto` for the first. It then judges the compass in place of the GNSS azimuth. */
  referenceHeading: z.string().max(1000).nullable().default(null),
  /** `auto`: fitted against the reference trajectory, where the drive shows one plainly. */
  antennaOffset: z.union([auto, antennaOffsetSchema]).default('auto'),
  /** The text of a WMM.COF file. For its five years it comes before the built-in models. */
  magneticModel: z.string().max(LONGEST_COEFFICIENT_FILE).nullable().default(null),
  /** Of all sentences and automatic bands. Figures stay in m/s. */
  speedUnit: z.enum(SPEED_UNIT_NAMES).default('mps'),
  /** The name of the test definition that gave the selection and the limits. */
  test: z.string().max(LONGEST_LABEL).nullable().default(null),
  /** That test's plan. A drive that falls short of it cannot pass. */
  plan: planSchema.nullable().default(null),
});
export type AnalysisSettings = z.infer<typeof analysisSettingsSchema>;

/** Complete settings from a caller's choices. Stored ones are read with the schema itself. */
export function analysisSettings(chosen: z.input<typeof analysisSettingsSchema> = {}): AnalysisSettings {
  return analysisSettingsSchema.parse({ ...chosen, selection: { excludeDisturbed: false, ...chosen.selection } });
}
