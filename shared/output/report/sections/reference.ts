import { compassCheckText } from '../../answer/reference-check.ts';
import { referenceBandTable } from '../../wording/receiver.ts';
import type { Section } from '../document/report.ts';
import type { ReportSource } from './report-source.ts';
import { tableBlocks } from './worded-blocks.ts';

export function againstReference({ reference, analysis }: ReportSource): Section {
  const title = 'Against the reference trajectory';
  if (!reference) return { title, blocks: [] };
  const compassText = compassCheckText(reference.score);
  return {
    title,
    blocks: [
      { kind: 'paragraph', text: `The GNSS errors, measured directly against ${reference.name}.` },
      ...tableBlocks(referenceBandTable(reference.score, analysis.settings.speedUnit), false),
      ...(compassText ? [{ kind: 'paragraph', text: compassText } as const] : []),
    ],
  };
}
