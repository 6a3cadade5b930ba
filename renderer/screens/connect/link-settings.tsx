import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { BAUD_RATES, LINK_ROLES, type LinkChoices, type LinkStatus } from '../../../shared/contract/link.ts';
import { schemeOf } from '../../../shared/contract/link-schemes.ts';
import { PROTOCOLS } from '../../../shared/decode/links/protocols.ts';
import { Button } from '../../components/button.tsx';
import { type Choice, Select, TextField } from '../../components/fields.tsx';
import { api } from '../../connection/connection.ts';
import { attempt } from '../../connection/notices.ts';
import { ROLE_LABELS } from '../../panels/session/link-wording.ts';

const POLLS = [
  { value: 'none', label: 'None' },
  { value: 'gy26', label: 'Ask a GY-26' },
  { value: 'hmr3000', label: 'Ask an HMR3000' },
] as const;

function change({ settings }: LinkStatus, choices: Omit<LinkChoices, 'port'>): Promise<unknown> {
  return attempt(() => api.changeLink({ port: settings.port, ...choices }));
}

function detect(chosen: unknown, found: string | number | null): Choice<'auto'> {
  return { value: 'auto', label: chosen === 'auto' && found ? `Detect: ${found}` : 'Detect' };
}

/** Tells several candidates apart, in Live and in the report. A refused name gives way to the one in use. */
function NameField({ link }: { link: LinkStatus }): JSX.Element {
  const [draft, setDraft] = useState<string | null>(null);
  return (
    <TextField
      label="Name"
      placeholder="optional"
      maxLength={40}
      value={draft ?? link.settings.name ?? ''}
      onInput={setDraft}
      onChange={(name) => change(link, { name: name.trim() }).then(() => setDraft(null))}
    />
  );
}

export function LinkSettings({ link }: { link: LinkStatus }): JSX.Element {
  const { role, baud, protocol, poll, port } = link.settings;
  const scheme = schemeOf(port);
  const bauds = [...new Set([...BAUD_RATES, ...(baud === 'auto' ? [] : [baud])])].sort((a, b) => a - b);
  return (
    <div class="link-settings">
      <NameField link={link} />
      <Select
        label="Role"
        value={role}
        choices={[
          detect(role, link.role && ROLE_LABELS[link.role]),
          ...LINK_ROLES.map((value) => ({ value, label: ROLE_LABELS[value] })),
        ]}
        onChange={(value) => change(link, { role: value })}
      />
      <Select<number | 'auto'>
        label="Baud rate"
        value={baud}
        disabled={scheme !== undefined}
        choices={[detect(baud, link.baud), ...bauds.map((value) => ({ value, label: String(value) }))]}
        onChange={(value) => change(link, { baud: value })}
      />
      <Select
        label="Protocol"
        value={protocol}
        choices={[detect(protocol, null), ...PROTOCOLS.map(({ id, label }) => ({ value: id, label }))]}
        onChange={(value) => change(link, { protocol: value })}
      />
      <Select
        label="Polling (writes)"
        value={poll}
        disabled={scheme && !scheme.writable}
        choices={POLLS}
        onChange={(value) => change(link, { poll: value })}
      />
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
