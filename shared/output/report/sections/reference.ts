import { compassCheckText } from '../../answer/reference-check.ts';
import { referenceBandTable } from '../../wording/receiver.ts';
import type { Section } from '../document/report.ts';
import type { ReportSource } from './report-source.ts';
import { tableBlocks } from './worded-blocks.ts';

export function againstReference({ receiver, referenceName, compassCheck, analysis }: ReportSource): Section {
  const title = 'Against the reference trajectory';
  if (!receiver?.reference) return { title, blocks: [] };
  const compassText = compassCheck && compassCheckText(compassCheck);
  return {
    title,
    blocks: [
      { kind: 'paragraph', text: `The GNSS errors, measured directly against ${referenceName}.` },
      ...tableBlocks(referenceBandTable(receiver.reference, analysis.settings.speedUnit), false),
      ...(compassText ? [{ kind: 'paragraph', text: compassText } as const] : []),
    ],
  };
}
