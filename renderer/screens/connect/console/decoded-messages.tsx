import type { JSX } from 'preact';
import { countText } from '../../../../shared/output/wording/numbers.ts';
import { Scrolled } from '../../../components/scrolled.tsx';
import { Table, type TableColumn } from '../../../components/table.tsx';
import type { MessageKind } from './message-board.ts';

function Fields({ latest: { fields, text } }: MessageKind): JSX.Element {
  if (fields.length === 0) return <code>{text}</code>;
  return (
    <dl class="message-fields">
      {fields.map(({ name, value }, i) => (
        <div key={i}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

const COLUMNS: TableColumn<MessageKind>[] = [
  {
    header: 'Message',
    cell: ({ name, damaged }) => (
      <>
        <strong>{name}</strong>
        {damaged > 0 && <p class="field-problem">{countText(damaged)} damaged</p>}
      </>
    ),
  },
  { header: 'Count', numeric: true, cell: ({ count }) => countText(count) },
  { header: 'Latest', cell: (kind) => <Fields {...kind} /> },
];

export function DecodedMessages({ kinds }: { kinds: MessageKind[] }): JSX.Element {
  return (
    <Scrolled class="decoded">
      <Table caption="The latest message of each kind" columns={COLUMNS} rows={kinds} rowKey={({ name }) => name} />
      {kinds.length === 0 && <p class="muted">No whole message to show. Text and Hex show every byte.</p>}
    </Scrolled>
  );
}
