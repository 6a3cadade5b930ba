import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { FIX_LABELS, type LinkStatus, POSITION_NOTICE, reachesDevice } from '../../../shared/contract/link.ts';
import { schemeOf } from '../../../shared/contract/link-schemes.ts';
import { byteText, UNKNOWN } from '../../../shared/output/wording/numbers.ts';
import { Badge } from '../../components/badge.tsx';
import { useForm } from '../../components/binding.ts';
import { Button } from '../../components/button.tsx';
import { Callout } from '../../components/callout.tsx';
import { Card } from '../../components/card.tsx';
import { Select } from '../../components/fields.tsx';
import { Figures } from '../../components/pairs.tsx';
import { api } from '../../connection/connection.ts';
import { messageOf, type Tone } from '../../connection/notices.ts';
import { HEALTH, linkName } from '../../panels/session/link-wording.ts';
import { PortConsole } from './console/port-console.tsx';
import { HeadingFieldPicker, LinkSettings } from './link-settings.tsx';

/** The streams of a demo or a replay are not `adjustable`. */
export function LinkCard({ link, adjustable }: { link: LinkStatus; adjustable: boolean }): JSX.Element {
  const [monitored, setMonitored] = useState(false);
  const { port } = link.settings;
  const { label, tone } = HEALTH[link.health];
  const { corrections } = link;
  const scheme = schemeOf(port);
  const ageText = (words: string): string => (Number.isNaN(link.ageS) ? 'never' : `${link.ageS.toFixed(1)} ${words}`);
  const isReceiver = link.role === 'gnss' || link.role === 'both';
  const actions = (
    <>
      <Badge tone={tone}>{label}</Badge>
      <Button kind="quiet" pressed={monitored} onClick={() => setMonitored(!monitored)}>
        Monitor
      </Button>
      {adjustable && (
        <Button kind="quiet" onClick={() => api.disconnectLink(port)}>
          Disconnect
        </Button>
      )}
    </>
  );
  const title = link.settings.name || link.role ? `${linkName(link)} on ${link.path}` : link.path;
  return (
    <Card class="link" title={title} actions={actions}>
      <Callout tone={link.health === 'ok' ? 'warning' : tone}>{link.advice}</Callout>
      <Figures
        values={{
          'Data rate': `${byteText(link.bytesPerS)}/s`,
          Messages: `${link.messagesPerS.toFixed(1)}/s`,
          ...(corrections
            ? { Age: ageText('s'), Fix: FIX_LABELS[corrections.fixQuality] }
            : { 'Last byte': ageText('s ago') }),
          Errors: String(link.errors),
          Reconnects: String(link.reconnects),
          Protocols: link.protocols.join(', ') || UNKNOWN,
        }}
      />
      {corrections?.passedTo && <p class="muted">The corrections go to {corrections.passedTo}.</p>}
      {corrections?.sendsPosition && <Callout tone="info">{POSITION_NOTICE}</Callout>}
      {adjustable && !corrections && <LinkSettings link={link} />}
      {adjustable && link.textLines.length > 0 && link.role !== 'gnss' && !corrections && (
        <HeadingFieldPicker link={link} />
      )}
      {adjustable && isReceiver && reachesDevice(link) && <UbloxSetup link={link} />}
      {monitored && <PortConsole port={port} writable={adjustable && (scheme?.writable ?? !scheme)} />}
    </Card>
  );
}

const RATES_HZ = [1, 2, 5, 10, 20, 25];

function UbloxSetup({ link }: { link: LinkStatus }): JSX.Element {
  const { port } = link.settings;
  const [{ rateHz }, field] = useForm({ rateHz: 5 });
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
        <Select
          label="u-blox rate"
          labelAt="inline"
          choices={RATES_HZ}
          text={(hz) => `${hz} Hz`}
          {...field('rateHz')}
        />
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
