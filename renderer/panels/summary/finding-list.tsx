import type { ComponentChildren, JSX } from 'preact';
import type { Finding } from '../../../shared/analysis/types/finding.ts';
import { capitalised } from '../../../shared/output/wording/table.ts';
import { withoutFlags } from '../../../shared/text/without-flags.ts';
import { Badge } from '../../components/badge.tsx';
import { Callout } from '../../components/callout.tsx';
import './summary.css';

const TONES = { fault: 'error', caution: 'warning', note: 'info' } as const;

interface FindingListProps {
  findings: Finding[];
  buttonsFor?(finding: Finding): ComponentChildren;
}

export function FindingList({ findings, buttonsFor }: FindingListProps): JSX.Element {
  return (
    <ul class="finding-list">
      {findings.map((finding) => (
        <li key={finding.kind} class="finding">
          <Badge tone={TONES[finding.severity]}>{capitalised(finding.severity)}</Badge>
          <p>
            <strong>{finding.title}.</strong> {finding.message}
          </p>
          <p class="muted small">{withoutFlags(finding.remedy)}</p>
          <div class="row">{buttonsFor?.(finding)}</div>
        </li>
      ))}
    </ul>
  );
}

export function Warnings({ warnings }: { warnings: string[] }): JSX.Element | null {
  if (warnings.length === 0) return null;
  return (
    <Callout tone="warning">
      <ul class="warning-list">
        {warnings.map((warning) => (
          <li key={warning}>{withoutFlags(warning)}</li>
        ))}
      </ul>
    </Callout>
  );
}
