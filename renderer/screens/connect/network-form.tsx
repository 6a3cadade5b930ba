import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { LinkChoices, Mount } from '../../../shared/contract/link.ts';
import { LINK_SCHEMES } from '../../../shared/contract/link-schemes.ts';
import { Button } from '../../components/button.tsx';
import { Select, TextField } from '../../components/fields.tsx';
import { api } from '../../connection/connection.ts';
import { messageOf } from '../../connection/notices.ts';

const OFFERS = Object.entries(LINK_SCHEMES).flatMap(([prefix, scheme]) =>
  scheme.offers.map((offer) => ({ ...offer, prefix, scheme })),
);
const CHOICES = [{ value: '', label: 'Choose…' }, ...OFFERS.map(({ name }) => ({ value: name, label: name }))];
const BLANK = { kind: '', host: '', port: '', user: '', password: '', mount: '' };

interface NetworkFormProps {
  connect(choices: LinkChoices): Promise<boolean>;
  onProblem(message: string): void;
}

function mountLabel({ name, place, format, needsPosition }: Mount): string {
  return [name, place, format, needsPosition && 'sends your position'].filter(Boolean).join(' · ');
}

/** Builds the address of a source from its kind. Nothing is opened before a button is pressed. */
export function NetworkForm({ connect, onProblem }: NetworkFormProps): JSX.Element {
  const [form, setForm] = useState(BLANK);
  const [mounts, setMounts] = useState<Mount[]>([]);
  const offer = OFFERS.find(({ name }) => name === form.kind);
  const set =
    (key: keyof typeof BLANK) =>
    (text: string): void =>
      setForm((before) => ({ ...before, [key]: text }));
  const host = form.host.trim();
  const login = [form.user.trim(), form.password].filter(Boolean).map(encodeURIComponent).join(':');
  const server = `${offer?.prefix}://${login && `${login}@`}${/^[^[]*:.*:/.test(host) ? `[${host}]` : host}:${form.port.trim()}`;

  function choose(kind: string): void {
    const chosen = OFFERS.find(({ name }) => name === kind);
    const isLocal = chosen?.prefix === 'gpsd';
    setForm({
      ...BLANK,
      kind,
      host: chosen?.scheme.listens ? '0.0.0.0' : isLocal ? 'localhost' : '',
      port: `${chosen?.port}`,
    });
    setMounts([]);
    onProblem('');
  }

  async function submit(event: Event): Promise<void> {
    event.preventDefault();
    const port = form.mount.trim() ? `${server}/${form.mount.trim()}` : server;
    if (await connect({ port, protocol: offer?.protocol })) choose('');
  }

  async function list(): Promise<void> {
    try {
      const listed = await api.listMounts(server);
      setMounts(listed);
      onProblem(listed.length > 0 ? '' : 'The caster lists no mounts. Type the name that its operator gave you.');
    } catch (error) {
      onProblem(messageOf(error));
    }
  }

  return (
    <form class="network-form" onSubmit={submit}>
      <Select label="Network source" value={form.kind} choices={CHOICES} onChange={choose} />
      {offer && (
        <>
          <TextField label={offer.scheme.listens ? 'Listen on' : 'Host'} value={form.host} onInput={set('host')} />
          <TextField label="Port number" value={form.port} onInput={set('port')} />
          {offer.scheme.listens && <p class="muted small">0.0.0.0 listens on every network, and takes broadcasts.</p>}
          {offer.scheme.corrections && (
            <>
              <TextField label="User" value={form.user} onInput={set('user')} />
              <label class="field">
                <span class="field-label">Password</span>
                <input
                  class="control"
                  type="password"
                  autocomplete="off"
                  value={form.password}
                  onInput={(event) => set('password')(event.currentTarget.value)}
                />
              </label>
              <TextField label="Mount" value={form.mount} onInput={set('mount')} />
              <Button disabled={!host} onClick={list}>
                List the mounts
              </Button>
              {mounts.length > 0 && (
                <Select
                  label="Source table"
                  value={mounts.some(({ name }) => name === form.mount) ? form.mount : ''}
                  choices={[CHOICES[0], ...mounts.map((mount) => ({ value: mount.name, label: mountLabel(mount) }))]}
                  onChange={set('mount')}
                />
              )}
              <p class="muted small">Your position goes to the caster only if the mount needs it.</p>
            </>
          )}
          <Button submit label={`Connect ${offer.name}`} disabled={!host}>
            Connect
          </Button>
        </>
      )}
    </form>
  );
}
