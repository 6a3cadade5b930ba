import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { BAUD_RATES, type LinkChoices, type LinkStatus } from '../../../shared/contract/link.ts';
import { schemeOf } from '../../../shared/contract/link-schemes.ts';
import { PROTOCOLS } from '../../../shared/decode/links/protocols.ts';
import { binder } from '../../components/binding.ts';
import { Button } from '../../components/button.tsx';
import { Select, TextField } from '../../components/fields.tsx';
import { api } from '../../connection/connection.ts';
import { attempt } from '../../connection/notices.ts';
import { ROLE_LABELS } from '../../panels/session/link-wording.ts';

const POLLS = { none: 'None', gy26: 'Ask a GY-26', hmr3000: 'Ask an HMR3000' };
const PROTOCOL_LABELS = { auto: 'Detect', ...Object.fromEntries(PROTOCOLS.map(({ id, label }) => [id, label])) };

function change({ settings }: LinkStatus, choices: Omit<LinkChoices, 'port'>): Promise<unknown> {
  return attempt(() => api.changeLink({ port: settings.port, ...choices }));
}

function detect(chosen: unknown, found: string | number | null): string {
  return chosen === 'auto' && found ? `Detect: ${found}` : 'Detect';
}

/** Tells several candidates apart, in Live and in the report. A refused name gives way to the one in use. */
function LinkName({ link }: { link: LinkStatus }): JSX.Element {
  const [draft, setDraft] = useState<string | null>(null);
  return (
    <TextField
      label="Name"
      placeholder="optional"
      maxLength={40}
      value={draft ?? link.settings.name ?? ''}
      onChange={setDraft}
      onCommit={(name) => change(link, { name: name.trim() }).then(() => setDraft(null))}
    />
  );
}

export function LinkSettings({ link }: { link: LinkStatus }): JSX.Element {
  const { role, baud, port } = link.settings;
  const scheme = schemeOf(port);
  const bauds = [...new Set([...BAUD_RATES, ...(baud === 'auto' ? [] : [baud])])].sort((a, b) => a - b);
  const field = binder(link.settings, (choices) => change(link, choices));
  const roles = { auto: detect(role, link.role && ROLE_LABELS[link.role]), ...ROLE_LABELS };
  const baudText = (rate: number | 'auto'): string => (rate === 'auto' ? detect(baud, link.baud) : String(rate));
  return (
    <div class="link-settings">
      <LinkName link={link} />
      <Select label="Role" choices={roles} {...field('role')} />
      <Select label="Baud rate" disabled={!!scheme} choices={['auto', ...bauds]} text={baudText} {...field('baud')} />
      <Select label="Protocol" choices={PROTOCOL_LABELS} {...field('protocol')} />
      <Select label="Polling (writes)" disabled={scheme && !scheme.writable} choices={POLLS} {...field('poll')} />
    </div>
  );
}

/** Shows the numbers of the latest line as buttons. Turning the compass shows which one is the heading. */
export function HeadingFieldPicker({ link }: { link: LinkStatus }): JSX.Element {
  const { headingField } = link.settings;
  const { text, numbers } = link.textLines[link.textLines.length - 1];
  return (
    <fieldset class="link-section heading-picker">
      <legend class="field-label">Which number is the heading? Turn the compass to see.</legend>
      <code>{text}</code>
      <div class="row numeric">
        <Button pressed={headingField === 'auto'} onClick={() => change(link, { headingField: 'auto' })}>
          Detect
        </Button>
        {numbers.map((value, field) => (
          <Button key={field} pressed={headingField === field} onClick={() => change(link, { headingField: field })}>
            <span class="muted small">Field {field + 1}</span>
            <span class="picker-value">{value}</span>
          </Button>
        ))}
      </div>
    </fieldset>
  );
}
