import { basename, extname } from 'node:path';
import type { z } from 'zod';
import { analysisSettings, type analysisSettingsSchema } from '../../shared/analysis/types/settings.ts';
import { chooseTrack } from '../../shared/drive/tracks/choose-track.ts';
import type { Drive } from '../../shared/model/drive.ts';
import {
  type ExportOptions,
  exportOptionsSchema,
  type ReportOptions,
  reportOptionsSchema,
} from '../../shared/output/report/document/output-options.ts';
import { flagWords } from '../../shared/output/report/sections/repeat-command.ts';
import { UserError } from '../../shared/text/user-error.ts';
import { writeExport as writeOpenedExport } from './write-export.ts';
import { type DriveToReport, driveReport, writeReport as writeMadeReport } from './write-report.ts';

type Settings = z.input<typeof analysisSettingsSchema>;
/** The format goes by the path's extension unless it is given. `reference` is a decoded reference trajectory. */
type Options<Written> = Partial<Written> & { reference?: Drive };

type Origin = Pick<DriveToReport, 'inputs' | 'choices' | 'paths'>;

/** A report and an export give the SHA-256 of their inputs, which a `Drive` does not hold. */
const origins = new WeakMap<Drive['inputs'], Origin>();

export function rememberOrigin(drive: Drive, origin: Origin): Drive {
  origins.set(drive.inputs, origin);
  return drive;
}

/** Writes each epoch as `azimuth export` does, and gives the warnings. */
export function writeExport(
  path: string,
  drive: Drive,
  settings: Settings = {},
  { reference, ...options }: Options<ExportOptions> = {},
): { warnings: string[] } {
  const source = opened(drive, settings, reference);
  return { warnings: writeOpenedExport(path, source, checked(exportOptionsSchema, path, options)) };
}

/** Writes the report as `azimuth report` does, and gives its result and the warnings. */
export async function writeReport(
  path: string,
  drive: Drive,
  settings: Settings = {},
  { reference, ...given }: Options<ReportOptions> = {},
): Promise<{ passed: boolean | null; warnings: string[] }> {
  const options = checked(reportOptionsSchema, path, given);
  const { report, passed, warnings } = driveReport(opened(drive, settings, reference), options);
  return { passed, warnings: [...warnings, ...(await writeMadeReport(path, report, options))] };
}

function checked<Written>(schema: z.ZodType<Written>, path: string, options: object): Written {
  const { data, error } = schema.safeParse({ format: extname(path).slice(1).toLowerCase(), ...options });
  if (!error) return data;
  const [{ path: key, message }] = error.issues;
  throw new UserError(`${path} is not written. Correct ${key.join('.') || 'the options'}: ${message}.`);
}

function originOf({ inputs }: Drive): Origin {
  const origin = origins.get(inputs);
  if (!origin) throw new UserError('Give a drive that decode() returned in this process.');
  return origin;
}

function opened(drive: Drive, settings: Settings, reference: Drive | undefined): DriveToReport {
  const source = { ...originOf(drive), drive, settings: analysisSettings(settings) };
  if (!reference) return source;
  const { inputs, paths } = originOf(reference);
  const track = { name: basename(paths[0]), track: chooseTrack(reference, 'best').track, inputs };
  return { ...source, reference: track, readingFlags: flagWords({ reference: paths[0] }) };
}
