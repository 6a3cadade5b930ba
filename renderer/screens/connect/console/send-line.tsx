import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Button } from '../../../components/button.tsx';
import { Callout } from '../../../components/callout.tsx';
import { Select, TextField } from '../../../components/fields.tsx';
import { api } from '../../../connection/connection.ts';
import { messageOf } from '../../../connection/notices.ts';
import { hexText, textLines } from './monitor-lines.ts';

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

export function SendLine({ port }: { port: string }): JSX.Element {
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
