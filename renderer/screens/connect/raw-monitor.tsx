import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { SessionResults } from '../../../shared/contract/session.ts';
import { countText } from '../../../shared/wording/numbers.ts';
import { Button } from '../../components/button.tsx';
import { api } from '../../connection/connection.ts';
import { hexLines, textLines } from './monitor-lines.ts';

const REFRESH_MS = 250;
const LINES_SHOWN = 10;

export function RawMonitor({ port }: { port: string }): JSX.Element {
  const [{ bytes, totalBytes }, setLatest] = useState<SessionResults['readMonitor']>({
    bytes: new Uint8Array(),
    totalBytes: 0,
  });
  const [asHex, setAsHex] = useState(false);
  const [held, setHeld] = useState(false);
  useEffect(() => {
    if (held) return undefined;
    // A read fails only as the link or the logger goes away, which is shown elsewhere.
    const timer = setInterval(() => api.readMonitor(port).then(setLatest, () => {}), REFRESH_MS);
    return () => clearInterval(timer);
  }, [port, held]);

  const lines = asHex ? hexLines(bytes, totalBytes) : textLines(bytes);
  return (
    <div class="stack link-section">
      <div class="row">
        <Button pressed={!asHex} onClick={() => setAsHex(false)}>
          Text
        </Button>
        <Button pressed={asHex} onClick={() => setAsHex(true)}>
          Hex
        </Button>
        <Button kind="quiet" icon="pause" pressed={held} onClick={() => setHeld(!held)}>
          Hold
        </Button>
        <span class="muted small numeric push-right">{countText(totalBytes)} bytes received</span>
      </div>
      <pre class="monitor">{totalBytes === 0 ? 'No byte has arrived.' : lines.slice(-LINES_SHOWN).join('\n')}</pre>
    </div>
  );
}
