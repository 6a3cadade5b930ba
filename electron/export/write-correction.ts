import type { Correction } from '../../shared/output/correction/form/target.ts';
import type { ReportOptions } from '../../shared/output/report/document/output-options.ts';
import { UserError } from '../../shared/text/user-error.ts';
import { writeOutput } from '../files/write-output.ts';

/** A page is laid out by the ending of its name. Gives the warnings. */
export async function saveCorrection(
  path: string,
  { content }: Correction,
  paper?: ReportOptions['paper'],
): Promise<string[]> {
  if (typeof content === 'string') return writeOutput(path, content);
  if (!/\.(pdf|html?)$/i.test(path))
    throw new UserError(`Cannot tell the format of ${path}. End its name in .pdf or .html.`);
  const { writeReport } = await import('./write-report.ts');
  return writeReport(path, content, { format: /\.pdf$/i.test(path) ? 'pdf' : 'html', paper });
}
