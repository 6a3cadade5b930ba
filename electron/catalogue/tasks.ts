import type { FileInspection, RecordingEntry, SavedMapping, TrackSketch } from '../../shared/contract/catalogue.ts';
import type { FileToOpen } from '../import/opened-input.ts';
import type { Report } from './task.ts';

/** The long work that runs in a worker. Each loads only its own code, and takes a `Report` last. */
export const TASKS = {
  inspect:
    async () =>
    async (file: FileToOpen, saved: SavedMapping[], report: Report): Promise<FileInspection> => {
      const { inspectFile } = await import('../import/inspect-file.ts');
      return (await inspectFile({ ...file, checkpoint: () => report('Recognising', Number.NaN) }, saved)).inspection;
    },
  salvageEntry:
    async () =>
    async (id: string, path: string, _: Report): Promise<RecordingEntry> => {
      const { readSound } = await import('../storage/salvage/sound-recordings.ts');
      return (await import('./recording-entry.ts')).readEntry(id, path, readSound);
    },
  importFiles: async () => (await import('./import-files.ts')).importFiles,
  addFiles: async () => (await import('./import-files.ts')).addFiles,
  removeFile: async () => (await import('./import-files.ts')).removeFile,
  lendFile: async () => (await import('./import-files.ts')).lendFile,
  rereadFile: async () => (await import('./import-files.ts')).rereadFile,
  openRecording: async () => (await import('./load-drive.ts')).openRecording,
  saveCopy: async () => (await import('./recording-copy.ts')).saveCopy,
  reportRecording: async () => (await import('./reports.ts')).reportRecording,
  reportCampaign: async () => (await import('./reports.ts')).reportCampaign,
  readReference: async () => (await import('./reference.ts')).readReference,
  adoptReference: async () => (await import('./reference.ts')).adoptReference,
  analyseCampaign: async () => (await import('./campaign.ts')).analyseCampaign,
  makeCorrection: async () => (await import('./correction.ts')).makeCorrection,
  saveExport: async () => (await import('./write-output.ts')).saveExport,
};

export type TaskName = keyof typeof TASKS;
type Task<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>;
export type TaskArguments<Name extends TaskName> =
  Parameters<Task<Name>> extends [...infer Given, Report] ? Given : never;
export type TaskResult<Name extends TaskName> = Awaited<ReturnType<Task<Name>>>;

export interface TaskOrder {
  name: TaskName;
  args: unknown[];
  /** Set to 1 to cancel. Shared memory, since a busy worker reads no messages. */
  cancelled: Int32Array;
}

export type TaskMessage =
  | { kind: 'progress'; step: string; share: number; sketch?: TrackSketch }
  | { kind: 'done'; result: unknown }
  | { kind: 'failed'; message: string; stack?: string; userError: boolean };
