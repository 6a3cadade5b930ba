import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { MonitorBytes } from '../../../../shared/contract/session.ts';
import { countText } from '../../../../shared/output/wording/numbers.ts';
import { Button } from '../../../components/button.tsx';
import { TextField } from '../../../components/fields.tsx';
import { api } from '../../../connection/connection.ts';
import { DecodedMessages } from './decoded-messages.tsx';
import { MessageBoard } from './message-board.ts';
import { hexLines, textLines } from './monitor-lines.ts';
import { SendLine } from './send-line.tsx';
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
