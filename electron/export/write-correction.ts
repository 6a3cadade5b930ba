import type { Correction, CorrectionSource } from '../../shared/output/correction/form/target.ts';
import { TARGET_NAMES, TARGETS, type TargetName } from '../../shared/output/correction/targets.ts';
import { type ReportOptions, reportFormatOf } from '../../shared/output/report/document/output-options.ts';
import { UserError } from '../../shared/text/user-error.ts';
import { writeOutput } from '../files/write-output.ts';
import { GENERATOR } from './describe-inputs.ts';

/** The format of a card is by default that of its file's name. */
export type CorrectionOptions = Partial<Pick<ReportOptions, 'vehicle' | 'author' | 'paper' | 'format'>> & {
  sensor?: string;
};

/** With no path it is only made. Throws `NoCorrection`, and writes nothing, when there is none to make. */
export async function writeCorrectionTo(
  path: string | null,
  target: TargetName,
  source: Omit<CorrectionSource, 'labels'>,
  { vehicle, sensor, author, paper, format: given }: CorrectionOptions,
): Promise<Correction> {
  if (!TARGET_NAMES.includes(target))
    throw new UserError(`There is no target "${target}". Give one of: ${TARGET_NAMES.join(', ')}.`);
  const createdUtc = new Date().toISOString();
  const labels = { vehicle: vehicle || undefined, sensor, author, generator: GENERATOR, createdUtc };
  const made = TARGETS[target].write({ ...source, labels });
  const { content, warnings } = made;
  if (path === null) return made;
  if (typeof content === 'string') return { ...made, warnings: [...warnings, ...writeOutput(path, content)] };
  const format = given ?? reportFormatOf(path);
  if (!format) throw new UserError(`Cannot tell the format of ${path}. End its name in .pdf or .html.`);
  const { writeReport } = await import('./write-report.ts');
  return { ...made, warnings: [...warnings, ...(await writeReport(path, content, { format, paper }))] };
}
