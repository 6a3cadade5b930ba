import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { MonitorBytes } from '../../../../shared/contract/session.ts';
import { countText } from '../../../../shared/output/wording/numbers.ts';
import { useForm } from '../../../components/binding.ts';
import { Button } from '../../../components/button.tsx';
import { Callout, useProblem } from '../../../components/callout.tsx';
import { Form, Select, TextField } from '../../../components/fields.tsx';
import { Pairs } from '../../../components/pairs.tsx';
import { Scrolled } from '../../../components/scrolled.tsx';
import { Table, type TableColumn } from '../../../components/table.tsx';
import { api } from '../../../connection/connection.ts';
import { MessageBoard, type MessageKind } from './message-board.ts';
import { hexLines, hexText, textLines } from './monitor-lines.ts';
import './console.css';

const REFRESH_MS = 250;
const LINES_SHOWN = 12;
const NO_BYTES: MonitorBytes = { bytes: new Uint8Array(), totalBytes: 0 };
const VIEWS = ['Decoded', 'Text', 'Hex'] as const;

/** The streams of a demo or a replay are not `writable`. */
export function PortConsole({ port, writable }: { port: string; writable: boolean }): JSX.Element {
  const [board] = useState(() => new MessageBoard());
  const [{ bytes, totalBytes, lines: lined }, setTail] = useState(NO_BYTES);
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
        <TextField label="Filter" labelAt="hidden" placeholder="Filter" value={filter} onChange={setFilter} />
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
  return <Pairs look="message-fields" pairs={fields.map(({ name, value }) => [name, value])} />;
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
    <Scrolled look="decoded">
      <Table caption="The latest message of each kind" columns={COLUMNS} rows={kinds} rowKey={({ name }) => name} />
      {kinds.length === 0 && <p class="muted">No whole message to show. Text and Hex show every byte.</p>}
    </Scrolled>
  );
}

const FORMS = { text: 'Text', nmea: 'NMEA', ubx: 'UBX', hex: 'Hex' };
const ENDINGS = { crlf: 'CR LF', cr: 'CR', lf: 'LF', none: 'No ending' };
const EXAMPLES = {
  text: 'Sent as typed',
  nmea: 'PMTK220,200 (the $ and checksum are added)',
  ubx: '0A 04 (class, id and payload, in hex)',
  hex: 'FF AA 01 00 00',
};
const BLANK = { form: 'text' as keyof typeof FORMS, ending: 'crlf' as keyof typeof ENDINGS, text: '', sent: '' };

function SendLine({ port }: { port: string }): JSX.Element {
  const [{ form, ending, text, sent }, field, change] = useForm(BLANK);
  const [problem, attempt] = useProblem();

  async function send(): Promise<void> {
    change({ sent: '' });
    const { bytes } = await api.sendCommand(port, { form, text, ...(form === 'text' && { ending }) });
    change({ sent: form === 'ubx' || form === 'hex' ? hexText(bytes) : textLines(bytes).join(' ') });
  }

  return (
    <>
      <Form class="row send-line" onSubmit={() => attempt(send)}>
        <Select label="Form of the command" labelAt="hidden" choices={FORMS} {...field('form')} />
        <TextField label="Command" labelAt="hidden" placeholder={EXAMPLES[form]} {...field('text')} />
        {form === 'text' && <Select label="Line ending" labelAt="hidden" choices={ENDINGS} {...field('ending')} />}
        <Button submit disabled={text === ''}>
          Send
        </Button>
      </Form>
      <Callout tone="error">{problem}</Callout>
      <p class="muted small sent-command" role="status" hidden={sent === ''}>
        Sent <code>{sent}</code>
      </p>
    </>
  );
}
