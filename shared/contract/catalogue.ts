import { z } from 'zod';
import type { Run } from '../analysis/campaign.ts';
import { type AnalysisSettings, analysisSettingsSchema } from '../analysis/types/settings.ts';
import { testDefinitionSchema } from '../analysis/types/test-definition.ts';
import type { MappingGuess, TableMapping } from '../decode/tables/mapping/mapping.ts';
import { tableMappingSchema } from '../decode/tables/mapping/mapping-schema.ts';
import { SPEED_UNIT_NAMES } from '../math/series/speed-units.ts';
import type { Drive } from '../model/drive.ts';
import { type DriveChoices, driveChoicesSchema } from '../model/drive-choices.ts';
import type { Tally } from '../model/tally.ts';
import type { Track } from '../model/track.ts';
import type { Correction } from '../output/correction/form/target.ts';
import type { TargetName } from '../output/correction/targets.ts';
import { exportOptionsSchema, reportOptionsSchema } from '../output/report/document/output-options.ts';
import { call } from './call.ts';

const recordingId = z.string().regex(/^\w[\w .-]{0,199}$/);
/** Chosen by the window, to match progress with a call and to cancel it. */
const jobId = z.string().min(1).max(100);
const handle = z.string().min(1).max(200);
const note = z.string().max(10_000);
const name = z.string().trim().min(1).max(200);

export const readingOptionsSchema = z.strictObject({
  /** Of a text file with no byte-order mark. Left out, it is detected. */
  encoding: z.string().max(40).optional(),
  mapping: tableMappingSchema.optional(),
  /** For a plain-text compass: which number on a line is the heading, counted from zero. */
  headingField: z.int().min(0).max(99).optional(),
  /** ROS .msg files by type, for a bag that holds none. */
  messageDefinitions: z.record(z.string().max(200), z.string().max(100_000)).optional(),
});
export type ReadingOptions = z.infer<typeof readingOptionsSchema>;

const fileToRead = readingOptionsSchema.extend({ handle });
const filesToRead = z.array(fileToRead).min(1).max(200);
export type FileToRead = z.infer<typeof fileToRead>;

const description = z.strictObject({
  name: name.optional(),
  vehicle: z.string().max(200).optional(),
  notes: z.string().max(20_000).optional(),
});
export type RecordingDescription = z.infer<typeof description>;

export const recordingResultSchema = z.strictObject({
  pairs: z.int().min(0),
  biasDeg: z.number().nullable(),
  rmsDeg: z.number().nullable(),
  verdict: z.string().max(2000),
  /** Whether there was a limit. With one, a null `passed` means that the drive cannot tell. */
  judged: z.boolean().optional(),
  passed: z.boolean().nullable().optional(),
  calibratedRmsDeg: z.number().nullable().optional(),
  /** Why there is no pass or fail, what was cut or taken out, and any doubt. */
  remarks: z.string().optional(),
});
/** The headline of a recording's latest analysis. */
export type RecordingResult = z.infer<typeof recordingResultSchema>;

const analysed = { choices: driveChoicesSchema, settings: analysisSettingsSchema };
export const referenceReadingSchema = readingOptionsSchema.extend({ method: z.enum(['best', 'receiver', 'position']) });
const reference = referenceReadingSchema.extend({ handle });
const reportRequest = reportOptionsSchema.extend({ ...analysed, reference: reference.optional() });
/** Each recording is analysed with its own settings, under the test if one is given. */
const campaign = z
  .strictObject({
    ids: z.array(recordingId).min(1).max(10_000),
    speedUnit: z.enum(SPEED_UNIT_NAMES),
    test: testDefinitionSchema.nullable(),
    /** The first is a drive before a correction, and the second one after it. */
    beforeAfter: z.boolean().optional(),
  })
  .refine(({ ids, beforeAfter }) => !beforeAfter || ids.length === 2);
export type Campaign = z.infer<typeof campaign>;
export type ReferenceChoice = z.infer<typeof reference>;
const exportRequest = exportOptionsSchema.extend({ ...analysed, reference: reference.optional() });
export type ReportRequest = z.infer<typeof reportRequest>;
export type ExportRequest = z.infer<typeof exportRequest>;
const correctionRequest = z.strictObject({
  ...analysed,
  target: z.custom<TargetName>((name) => typeof name === 'string'),
  vehicle: z.string().max(200).optional(),
});
export type CorrectionRequest = z.infer<typeof correctionRequest>;

export const catalogueCalls = {
  /** The newest first. */
  listRecordings: call().gives<RecordingEntry[]>(),
  editRecording: call(recordingId, description).gives<RecordingEntry>(),
  deleteRecording: call(recordingId),
  /** Call it again with a corrected mapping to see the effect. */
  inspectFile: call(fileToRead).gives<FileInspection>(),
  listMappings: call().gives<SavedMapping[]>(),
  saveMapping: call(name, tableMappingSchema),
  deleteMapping: call(name),
  /** Stores the files as one new recording. A saved recording, given alone, is added as it is. */
  importFiles: call(jobId, filesToRead, description, driveChoicesSchema).gives<ImportOutcome>(),
  addFilesToRecording: call(jobId, recordingId, filesToRead).gives<ImportOutcome>(),
  /** Takes the `stream` of one of `RecordingEntry.files`. */
  removeFileFromRecording: call(jobId, recordingId, z.int().min(0)).gives<ImportOutcome>(),
  /** A copy of one of those files to inspect, with the options that it is read by. Release its handle afterwards. */
  lendRecordingFile: call(jobId, recordingId, z.int().min(0)).gives<FileToRead>(),
  /** Takes that copy back with other options. The stored bytes stay as they are. */
  rereadRecordingFile: call(jobId, recordingId, z.int().min(0), fileToRead),
  /** At a time of the recording's `Drive`. Gives the marker's id, which `Drive.markers` then has too. */
  addRecordingMarker: call(recordingId, z.number(), note).gives<number>(),
  editRecordingMarker: call(recordingId, z.int(), note),
  deleteRecordingMarker: call(recordingId, z.int()),
  /** With null for the choices, those saved with the recording. */
  openRecording: call(jobId, recordingId, driveChoicesSchema.nullable()).gives<OpenedRecording>(),
  /** The last argument comes back in `analysisSaved`, so that the caller knows its own. */
  saveAnalysis: call(
    recordingId,
    driveChoicesSchema,
    analysisSettingsSchema,
    recordingResultSchema.nullable(),
    jobId.optional(),
  ),
  /** One whole file, also of the recording that is running. Saving gives warnings, and a preview its pages as SVG. */
  saveRecordingCopy: call(jobId, recordingId, handle).gives<string[]>(),
  saveReport: call(jobId, recordingId, reportRequest, handle).gives<string[]>(),
  previewReport: call(jobId, recordingId, reportRequest).gives<string[]>(),
  readReference: call(jobId, reference).gives<ReadReference>(),
  /** Reads it, and keeps a copy for the recording if it gives a trajectory. */
  keepReference: call(jobId, recordingId, reference).gives<ReadReference>(),
  keptReference: call(recordingId).gives<ReferenceChoice | null>(),
  forgetReference: call(recordingId),
  analyseCampaign: call(jobId, campaign).gives<Run[]>(),
  saveCampaignReport: call(jobId, campaign, reportOptionsSchema, handle).gives<string[]>(),
  previewCampaignReport: call(jobId, campaign, reportOptionsSchema).gives<string[]>(),
  saveExport: call(jobId, recordingId, exportRequest, handle).gives<string[]>(),
  /** With no recording it is of the profile in the settings. With no handle it is only made, to be shown. */
  makeCorrection: call(jobId, recordingId.nullable(), correctionRequest, handle.nullable()).gives<Correction>(),
  /** The call with this id then rejects, and leaves nothing behind. */
  cancelJob: call(jobId),
};

export interface RecordingEntry {
  id: string;
  name: string;
  vehicle: string;
  notes: string;
  /** When the drive began, in Unix seconds. Null if its data has no date. */
  startUtcS: number | null;
  /** When it was recorded or imported. */
  storedUtcS: number;
  durationS: number | null;
  sizeBytes: number;
  simulated: boolean;
  /** The imported files and the recorded ports. */
  streams: string[];
  /** The imported files, which can be removed again. */
  files: { stream: number; name: string; sizeBytes: number }[];
  /** What is sound of it opens, with a warning. The file is left untouched, so no change to it is kept. */
  damaged: boolean;
  result: RecordingResult | null;
  /** Why the file cannot be opened, or null. */
  problem: string | null;
}

export interface TableInspection extends MappingGuess {
  headers: string[];
  /** The first rows, as they are written. */
  rows: string[][];
}

export interface FileInspection {
  name: string;
  sizeBytes: number;
  /** Such as `table` or `RINEX, gzip`. Null if the file is refused. */
  format: string | null;
  /** Null for binary data. */
  encoding: string | null;
  /** Why it cannot be imported as it stands. A table with a problem may still be mended by its mapping. */
  problem: string | null;
  table: TableInspection | null;
  /** One line of a plain-text compass, with the numbers among which `headingField` chooses. */
  plainLine: { text: string; numbers: number[] } | null;
  /** The saved mapping that was applied because all its columns are there, or null. */
  savedMapping: string | null;
  /** The files of use in a folder or an archive. */
  members?: FileInspection[];
  /** What was passed over in it. */
  notes?: string[];
}

export interface ImportOutcome {
  recording: RecordingEntry;
  epochs: number;
  compassSamples: number;
  tally: Tally;
  warnings: string[];
}

export interface OpenedRecording {
  recording: RecordingEntry;
  drive: Drive;
  choices: DriveChoices;
  /** As last given to `saveAnalysis`, or as the recording was made. */
  settings: AnalysisSettings;
  /** Those that the drive was recorded with, whatever was saved since. Null for imported files. */
  recordedSettings: AnalysisSettings | null;
}

export type ReadReference = { name: string; track: Track; isTable: boolean; warnings: string[] };

export interface SavedMapping {
  name: string;
  mapping: TableMapping;
}

/** Some of the positions that have been decoded so far. */
export type TrackSketch = Record<'latDeg' | 'lonDeg', number[]>;
export type JobProgress = { jobId: string; step: string; share: number; sketch?: TrackSketch };
export type SavedAnalysis = Pick<OpenedRecording, 'choices' | 'settings'> & { id: string; by?: string };
