import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { LinkStatus } from '../../../shared/contract/link.ts';
import { Button } from '../../components/button.tsx';
import { Callout } from '../../components/callout.tsx';
import { Select } from '../../components/fields.tsx';
import { api } from '../../connection/connection.ts';
import type { Tone } from '../../connection/notices.ts';
import { messageOf } from '../../connection/notices.ts';

const RATES = [1, 2, 5, 10, 20, 25].map((value) => ({ value, label: `${value} Hz` }));

export function UbloxSetup({ link }: { link: LinkStatus }): JSX.Element {
  const { port } = link.settings;
  const [rateHz, setRateHz] = useState(5);
  const [outcome, setOutcome] = useState<{ tone: Tone; text: string } | null>(null);

  async function ask(): Promise<void> {
    setOutcome({ tone: 'idle', text: 'Waiting for the receiver to acknowledge…' });
    try {
      const { method, warnings } = await api.configureUblox(port, { rateHz });
      const text = [`The receiver acknowledged raw measurements at ${rateHz} Hz (${method}).`, ...warnings].join(' ');
      setOutcome({ tone: warnings.length > 0 ? 'warning' : 'good', text });
    } catch (error) {
      setOutcome({ tone: 'error', text: messageOf(error) });
    }
  }

  return (
    <>
      <div class="row link-section">
        <Select label="u-blox rate" labelAt="inline" value={rateHz} choices={RATES} onChange={setRateHz} />
        <Button disabled={outcome?.tone === 'idle'} onClick={ask}>
          Ask for raw measurements
        </Button>
        <span class="muted small">
          {link.rawRateHz === null
            ? 'In RAM only: nothing is saved in the receiver.'
            : `Set to ${link.rawRateHz} Hz, and set again after a replug or a reset.`}
        </span>
      </div>
      <div role="status" hidden={!outcome}>
        {outcome && <Callout tone={outcome.tone}>{outcome.text}</Callout>}
      </div>
    </>
  );
}
