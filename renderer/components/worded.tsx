import type { JSX } from 'preact';
import type { Fact, WordedTable } from '../../shared/output/wording/table.ts';
import { withoutFlags } from '../../shared/text/without-flags.ts';
import type { Tone } from '../connection/notices.ts';
import { Badge } from './badge.tsx';
import { Card } from './card.tsx';
import { Scrolled } from './scrolled.tsx';
import { Table } from './table.tsx';
import './worded.css';

const RESULT_TONES: [RegExp, Tone][] = [
  [/^Pass/, 'good'],
  [/^Fail/, 'error'],
  [/^Cannot tell|^No result/, 'warning'],
];

/** "Pass", "Fail" and the like, with an icon of its own. */
export function ResultBadge({ text }: { text: string }): JSX.Element {
  return <Badge tone={RESULT_TONES.find(([word]) => word.test(text))?.[1] ?? 'idle'}>{text}</Badge>;
}

/** A table as the command and the report print it too. */
export function WordedTableView({ table: { title, head, rows, note } }: { table: WordedTable }): JSX.Element {
  const columns = head.map((header, i) => ({
    header,
    numeric: i > 0 && header !== 'Result' && header !== 'Main finding',
    cell: (row: string[]) => (header === 'Result' ? <ResultBadge text={row[i]} /> : row[i]),
  }));
  return (
    <>
      <Scrolled look="worded-table">
        <Table caption={title} columns={columns} rows={rows} />
      </Scrolled>
      {note && <p class="muted small worded-note">{note}</p>}
    </>
  );
}

export function TableCard({ table }: { table: WordedTable }): JSX.Element {
  return (
    <Card title={table.title}>
      <WordedTableView table={table} />
    </Card>
  );
}

/** A paragraph for each sentence. */
export function Sentences({ texts, look = 'small' }: { texts: string[]; look?: string }): JSX.Element[] {
  return texts.map((text) => (
    <p key={text} class={look}>
      {withoutFlags(text)}
    </p>
  ));
}

/** The few figures that matter most, large. */
export function KeyFacts({ facts }: { facts: Fact[] }): JSX.Element {
  return <FactList facts={facts} look="key-facts" />;
}

export function FactList({ facts, look = 'facts' }: { facts: Fact[]; look?: string }): JSX.Element {
  return (
    <dl class={look}>
      {facts.map(({ label, value, detail }) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd class="fact-value">{value}</dd>
          <dd class="muted small">{withoutFlags(detail)}</dd>
        </div>
      ))}
    </dl>
  );
}
