import { z } from 'zod';
import { DEFAULT_MIN_SPEED_MPS } from '../../azimuth/azimuth.ts';
import { profileSchema, sensorAxesSchema } from '../../calibration/terms/profile.ts';
import { METHODS } from '../../records/track.ts';

const auto = z.literal('auto');
const speedMps = z.number().min(0).max(1000);
const limitDeg = z.number().min(0).max(180).nullable().default(null);

/** Times are on the scale of the drive's tracks. Once any span is marked `include`, only such spans are compared. */
const markedSpanSchema = z.object({
  startS: z.number(),
  endS: z.number(),
  mark: z.enum(['include', 'exclude', 'stationary']),
});
export type MarkedSpan = z.infer<typeof markedSpanSchema>;

/** Each is off by default. */
const selectionSchema = z.object({
  maxTurnRateDegps: z.number().positive().nullable().default(null),
  excludeReversing: z.boolean().default(false),
  /** One of `FIX_QUALITY`. */
  minFixQuality: z.number().int().min(0).max(5).nullable().default(null),
  /** How far the field strength may be from the model's. */
  maxFieldErrorPercent: z.number().positive().nullable().default(null),
});

/** The user's pass or fail limits. */
const limitsSchema = z.object({
  maxRmsDeg: limitDeg,
  /** Held against every band that starts at `fromSpeedMps` or above. */
  maxSigmaGnssDeg: limitDeg,
  fromSpeedMps: speedMps.default(0),
  maxBiasDeg: limitDeg,
  maxSigmaMagDeg: limitDeg,
});

export const analysisSettingsSchema = z.object({
  method: z.enum(METHODS).default('best'),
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
  minSpeedMps: speedMps.default(DEFAULT_MIN_SPEED_MPS),
  /** Where bands meet. `auto`: 3, 7.5 and 15 m/s around the paper's legs, or finer for a slow vehicle. */
  bandEdgesMps: z.union([auto, z.array(speedMps).max(50)]).default('auto'),
  /** Also fit iron, deviation and latency. */
  refine: z.boolean().default(false),
  profile: profileSchema.nullable().default(null),
  selection: selectionSchema.prefault({}),
  spans: z.array(markedSpanSchema).max(1000).default([]),
  limits: limitsSchema.prefault({}),
});
export type AnalysisSettings = z.infer<typeof analysisSettingsSchema>;

/** Complete settings, with defaults for all that is left out. */
export function analysisSettings(chosen: z.input<typeof analysisSettingsSchema> = {}): AnalysisSettings {
  return analysisSettingsSchema.parse(chosen);
}
