import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { MonitorBytes } from '../../../../shared/contract/session.ts';
import { countText } from '../../../../shared/output/wording/numbers.ts';
import { Button } from '../../../components/button.tsx';
import { Callout } from '../../../components/callout.tsx';
import { Select, TextField } from '../../../components/fields.tsx';
import { Scrolled } from '../../../components/scrolled.tsx';
import { Table, type TableColumn } from '../../../components/table.tsx';
import { api } from '../../../connection/connection.ts';
import { messageOf } from '../../../connection/notices.ts';
import { MessageBoard, type MessageKind } from './message-board.ts';
import { hexLines, hexText, textLines } from './monitor-lines.ts';
import './console.css';

const REFRESH_MS = 250;
const LINES_SHOWN = 12;
const VIEWS = ['Decoded', 'Text', 'Hex'] as const;

/** The streams of a demo or a replay are not `writable`. */
export function PortConsole({ port, writable }: { port: string; writable: boolean }): JSX.Element {
  const [board] = useState(() => new MessageBoard());
  const [{ bytes, totalBytes, lines: lined }, setTail] = useState<MonitorBytes>({
    bytes: new Uint8Array(),
    totalBytes: 0,
  });
  const [view, setView] = useState<(typeof VIEWS)[number]>('Decoded');
  const [filter, setFilter] = useState('');
  const [held, setHeld] = useState(false);
  useEffect(() => {
    if (held) return undefined;
    const refresh = async (): Promise<void> => {
      // A read fails only as the link or the logger goes away, which is shown elsewhere.
      const tail = await api.readMonitor(port).catch(() => null);
      if (!tail) return;
      const read = tail.lines ?? tail;
      board.read(read.bytes, read.totalBytes);
      setTail(tail);
    };
    void refresh();
    const timer = setInterval(refresh, REFRESH_MS);
    return () => clearInterval(timer);
  }, [port, held]);

  function rawText(): string {
    if (totalBytes === 0) return 'No byte has arrived.';
    const lines = view === 'Hex' ? hexLines(bytes, totalBytes) : textLines(lined?.bytes ?? bytes);
    const wanted = filter.trim().toLowerCase();
    return lines
      .filter((line) => line.toLowerCase().includes(wanted))
      .slice(-LINES_SHOWN)
      .join('\n');
  }

  return (
    <div class="stack link-section console">
      <div class="row">
        {VIEWS.map((name) => (
          <Button key={name} pressed={name === view} onClick={() => setView(name)}>
            {name}
          </Button>
        ))}
        <TextField label="Filter" labelAt="hidden" placeholder="Filter" value={filter} onInput={setFilter} />
        <Button kind="quiet" icon="pause" pressed={held} onClick={() => setHeld(!held)}>
          Hold
        </Button>
        <span class="muted small numeric push-right">{countText(totalBytes)} bytes received</span>
      </div>
      {view === 'Decoded' ? <DecodedMessages kinds={board.matching(filter)} /> : <pre class="monitor">{rawText()}</pre>}
      {writable && <SendLine port={port} />}
    </div>
  );
}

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

function DecodedMessages({ kinds }: { kinds: MessageKind[] }): JSX.Element {
  return (
    <Scrolled class="decoded">
      <Table caption="The latest message of each kind" columns={COLUMNS} rows={kinds} rowKey={({ name }) => name} />
      {kinds.length === 0 && <p class="muted">No whole message to show. Text and Hex show every byte.</p>}
    </Scrolled>
  );
}

const FORMS = [
  { value: 'text', label: 'Text', example: 'Sent as typed' },
  { value: 'nmea', label: 'NMEA', example: 'PMTK220,200 (the $ and checksum are added)' },
  { value: 'ubx', label: 'UBX', example: '0A 04 (class, id and payload, in hex)' },
  { value: 'hex', label: 'Hex', example: 'FF AA 01 00 00' },
] as const;

const ENDINGS = [
  { value: 'crlf', label: 'CR LF' },
  { value: 'cr', label: 'CR' },
  { value: 'lf', label: 'LF' },
  { value: 'none', label: 'No ending' },
] as const;

function SendLine({ port }: { port: string }): JSX.Element {
  const [form, setForm] = useState<(typeof FORMS)[number]['value']>('text');
  const [ending, setEnding] = useState<(typeof ENDINGS)[number]['value']>('crlf');
  const [text, setText] = useState('');
  const [outcome, setOutcome] = useState({ sent: '', problem: '' });

  async function send(event: Event): Promise<void> {
    event.preventDefault();
    try {
      const { bytes } = await api.sendCommand(port, { form, text, ...(form === 'text' && { ending }) });
      setOutcome({ sent: form === 'ubx' || form === 'hex' ? hexText(bytes) : textLines(bytes).join(' '), problem: '' });
    } catch (error) {
      setOutcome({ sent: '', problem: messageOf(error) });
    }
  }

  return (
    <>
      <form class="row send-line" onSubmit={send}>
        <Select label="Form of the command" labelAt="hidden" value={form} choices={FORMS} onChange={setForm} />
        <TextField
          label="Command"
          labelAt="hidden"
          placeholder={FORMS.find(({ value }) => value === form)?.example}
          value={text}
          onInput={setText}
        />
        {form === 'text' && (
          <Select label="Line ending" labelAt="hidden" value={ending} choices={ENDINGS} onChange={setEnding} />
        )}
        <Button submit disabled={text === ''}>
          Send
        </Button>
      </form>
      {outcome.problem && <Callout tone="error">{outcome.problem}</Callout>}
      <p class="muted small sent-command" role="status" hidden={outcome.sent === ''}>
        Sent <code>{outcome.sent}</code>
      </p>
    </>
  );
}
