import { z } from 'zod';
import { apply, determinant, inverse, times, type Vector3 } from '../../math/rotations.ts';
import { FIELD_UNITS } from '../../model/field-units.ts';
import { readVersionedJson } from '../../text/versioned-json.ts';

/** Only a profile with a three-axis part is of version 2, so that an older release refuses no more than it must. */
const PROFILE_VERSION = 2;
export const LONGEST_LABEL = 200;
export const SIGNED_AXES = ['+x', '-x', '+y', '-y', '+z', '-z'] as const;

export const sensorAxesSchema = z
  .object({ forward: z.enum(SIGNED_AXES), down: z.enum(SIGNED_AXES) })
  .refine(({ forward, down }) => forward[1] !== down[1], 'Forward and down must be different axes');

/** The levelled field lies on an ellipse. Subtracting the offset and applying the matrix makes it a circle. */
const ironSchema = z
  .object({
    /** Hard iron, in the unit of the field. */
    offsetForward: z.number(),
    offsetRight: z.number(),
    /** Soft iron: a symmetric matrix with determinant 1. */
    scaleForward: z.number().positive(),
    scaleRight: z.number().positive(),
    scaleCross: z.number(),
    /** Of the corrected circle, in the unit of the field. */
    radius: z.number().positive(),
  })
  .refine((iron) => iron.scaleForward * iron.scaleRight > iron.scaleCross ** 2, 'The matrix must describe an ellipse');
export type Iron = z.infer<typeof ironSchema>;

const vector = z.tuple([z.number(), z.number(), z.number()]);

/** field = matrix·raw + offset + perLoad·load, on the samples as logged and before levelling. See `ThreeAxis`. */
const threeAxisSchema = z.object({
  matrix: z.tuple([vector, vector, vector]).refine((rows) => determinant(rows) !== 0, 'The matrix must be invertible'),
  offset: vector,
  perLoad: vector.default([0, 0, 0]),
  /** Amperes, or the throttle from 0 to 1. */
  load: z.enum(['current', 'throttle']).nullable().default(null),
  /** Of the corrected field, in its unit. */
  strength: z.number().positive(),
});
export type ThreeAxisCorrection = z.infer<typeof threeAxisSchema>;

const sentence = z.string().max(2000);

const angleDeg = z.number().min(-360).max(360);

/** Added to the compass's heading ψ: B sin ψ + C cos ψ + D sin 2ψ + E cos 2ψ. The constant A is the mounting bias. */
const deviationSchema = z.object({ bDeg: angleDeg, cDeg: angleDeg, dDeg: angleDeg, eDeg: angleDeg });
export type Deviation = z.infer<typeof deviationSchema>;

const provenanceSchema = z.object({
  createdUtc: z.iso.datetime({ offset: true }).nullable().default(null),
  /** Names of the recordings that it was fitted to. */
  inputs: z.array(z.string().max(1000)).max(100).default([]),
  simulated: z.boolean().default(false),
  /** The declination that the bias was measured with: an error in one is an error in the other. */
  declinationDeg: angleDeg.nullable().default(null),
  pairs: z.number().int().nonnegative().nullable().default(null),
  /** How many of the twelve 30° sectors of heading were driven. */
  sectorsCovered: z.number().int().min(0).max(12).nullable().default(null),
  rmsDeg: z.number().nonnegative().nullable().default(null),
  heldOutRmsDeg: z.number().nonnegative().nullable().default(null),
  notes: z.string().max(10_000).default(''),
});

/** The calibration of one sensor in one vehicle. A part that was not measured is null. */
export const profileSchema = z.object({
  version: z.literal([1, PROFILE_VERSION]),
  name: z.string().trim().min(1).max(LONGEST_LABEL),
  vehicle: z.string().max(LONGEST_LABEL).default(''),
  sensor: z.string().max(LONGEST_LABEL).default(''),
  /** Which heading it corrects. It is never applied to the other. */
  heading: z.enum(['device', 'field']).default('device'),
  axes: sensorAxesSchema.nullable().default(null),
  /** False when the field is taken as level although the device gives its attitude. */
  useAttitude: z.boolean().default(true),
  /** The sensor turns the wrong way, so its heading is negated. */
  mirrored: z.boolean().default(false),
  /** What the log wrote the field in. The figures here are in µT, unless this is `counts`. */
  fieldUnit: z.enum(FIELD_UNITS).nullable().default(null),
  threeAxis: threeAxisSchema.nullable().default(null),
  /** Of the field after `threeAxis`. */
  iron: ironSchema.nullable().default(null),
  deviation: deviationSchema.nullable().default(null),
  /** For a vehicle that stays at one site. Null leaves it to the magnetic model. */
  declinationDeg: angleDeg.nullable().default(null),
  biasDeg: angleDeg.nullable().default(null),
  /** Positive when the GNSS is late. */
  latencyS: z.number().min(-60).max(60).nullable().default(null),
  sigmaMagDeg: z.number().min(0).max(180).nullable().default(null),
  /** Other causes that would have predicted its drive as well, each with the run that would settle it. */
  doubts: z
    .array(z.object({ cause: sentence, message: sentence, remedy: sentence }))
    .max(20)
    .default([]),
  provenance: provenanceSchema.prefault({}),
});
export type Profile = z.infer<typeof profileSchema>;

/** In a file, a misspelt key would leave its part out in silence. A stored profile is read with no such check. */
const fileSchema = z.record(z.string(), z.unknown()).transform((given, context) => {
  const { data, error } = profileSchema.safeParse(given);
  const unknown = data && unknownKey(given, data);
  const issue = unknown ? { path: unknown, message: 'a profile has no such key' } : error?.issues[0];
  if (issue) context.addIssue({ code: 'custom', path: issue.path, message: issue.message });
  return data as Profile;
});

/** The path of the first key that was given and not read. */
function unknownKey(given: unknown, read: unknown): string[] | undefined {
  if (typeof given !== 'object' || given === null) return undefined;
  for (const [key, value] of Object.entries(given)) {
    const below = Object.hasOwn(read as object, key) ? unknownKey(value, (read as never)[key]) : [];
    if (below) return [key, ...below];
  }
  return undefined;
}

/** A profile that corrects nothing. */
export function blankProfile(name: string): Profile {
  return profileSchema.parse({ version: 1, name });
}

export function profileToJson(profile: Profile): string {
  return `${JSON.stringify({ ...profile, version: profile.threeAxis ? PROFILE_VERSION : 1 }, null, 2)}\n`;
}

/** `origin` names the file in messages. */
export function profileFromJson(text: string, origin: string): Profile {
  const remedy = 'Export it again from the Calibrate screen (azimuth analyze --refine --save-profile).';
  const format = { noun: 'calibration profile', version: PROFILE_VERSION, schema: fileSchema, remedy };
  return readVersionedJson(text, origin, format);
}

/** A bias that was measured with no declination has the declination in it. Adding one later would count it twice. */
export function biasHoldsDeclination({ biasDeg, provenance }: Profile): boolean {
  return biasDeg !== null && provenance.pairs !== null && !provenance.declinationDeg;
}

/** What to subtract from the raw field before its matrix. */
export function hardIronOf(threeAxis: ThreeAxisCorrection | null): Vector3 {
  return threeAxis ? times(apply(inverse(threeAxis.matrix), threeAxis.offset), -1) : [0, 0, 0];
}
