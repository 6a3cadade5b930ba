import type { Analysis } from '../../../analysis/types/analysis.ts';
import type { AnalysisSettings } from '../../../analysis/types/settings.ts';
import type { Profile } from '../../../compass/profile/profile.ts';
import type { Drive } from '../../../model/drive.ts';
import type { Report } from '../../report/document/report.ts';
import type { WordedTable } from '../../wording/table.ts';

export interface CorrectionLabels {
  vehicle?: string;
  sensor?: string;
  /** Printed beside the line for the signature. */
  author?: string;
  /** The program and its version. */
  generator: string;
  /** ISO 8601. */
  createdUtc: string;
}

export interface CorrectionSource {
  /** Null for a correction from `settings.profile` alone. */
  drive: Drive | null;
  settings: AnalysisSettings;
  labels: CorrectionLabels;
}

export interface Correction {
  /** The text of a file, or a page to lay out as PDF or HTML. */
  content: string | Report;
  /** What this very correction leaves, held out. NaN where there is no drive to measure it on. */
  rmsDeg: number;
  /** The promise in a sentence. */
  headline: string;
  /** What it does not hold, and what its user must know. */
  notes: string[];
  doubts: Profile['doubts'];
  /** The values that it sets, or old beside new. */
  table: WordedTable;
  /** More keys for `--json`. */
  figures?: Record<string, unknown>;
  warnings: Analysis['warnings'];
}

export interface Target {
  /** Such as "C header". */
  label: string;
  /** A name to suggest. */
  fileName: string;
  /** Throws `NoCorrection` when the source supports none. */
  write(source: CorrectionSource): Correction;
}

const COMMENT_COLUMNS = 100;
const PLAIN: Record<string, string> = { '°': ' deg', µ: 'u', '−': '-', '±': '+-', '“': '"', '”': '"' };

/**
 * Paragraphs as line comments. Whatever users typed stays a comment: no line break, no backslash or trigraph to join
 * lines in C, no `$` to start a command on a serial line, and no declaration of an encoding for Python.
 */
export function comment(mark: '#' | '//', paragraphs: string[]): string[] {
  return paragraphs.flatMap((paragraph) => {
    const text = paragraph
      .toWellFormed()
      .replace(/[°µ−±“”]/g, (sign) => PLAIN[sign])
      .replace(/[\p{C}\s$]+/gu, ' ')
      .replace(/\\/g, '/')
      .replace(/\?(?=\?)|\*(?=\/)|\/(?=\*)|coding(?=[:=])/g, '$& ');
    const lines = text.match(new RegExp(`\\S.{0,${COMMENT_COLUMNS}}(?= |$)|\\S+`, 'gu')) ?? [''];
    return lines.map((line) => `${mark} ${line}`.trimEnd());
  });
}

export function doubtLines(doubts: Profile['doubts']): string[] {
  return doubts.map(({ message, remedy }) => `In doubt: ${message} ${remedy}`);
}
