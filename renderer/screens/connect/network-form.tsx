import type { JSX } from 'preact';
import type { LinkChoices, Mount } from '../../../shared/contract/link.ts';
import { LINK_SCHEMES } from '../../../shared/contract/link-schemes.ts';
import { UserError } from '../../../shared/text/user-error.ts';
import { useForm } from '../../components/binding.ts';
import { Button } from '../../components/button.tsx';
import { Form, Select, TextField } from '../../components/fields.tsx';
import { api } from '../../connection/connection.ts';

const OFFERS = Object.entries(LINK_SCHEMES).flatMap(([prefix, scheme]) =>
  scheme.offers.map((offer) => ({ ...offer, prefix, scheme })),
);
type Offer = (typeof OFFERS)[number] | null;
const BLANK = { offer: null as Offer, host: '', port: '', user: '', password: '', mount: '', mounts: [] as Mount[] };

interface NetworkFormProps {
  connect(choices: LinkChoices): Promise<void>;
  /** Shows why an action failed, in place of the last failure. */
  attempt(action: () => unknown): unknown;
}

function mountLabel({ name, place, format, needsPosition }: Mount): string {
  return [name, place, format, needsPosition && 'sends your position'].filter(Boolean).join(' · ');
}

/** Builds the address of a source from its kind. Nothing is opened before a button is pressed. */
export function NetworkForm({ connect, attempt }: NetworkFormProps): JSX.Element {
  const [{ offer, mounts, ...form }, field, change] = useForm(BLANK);
  const host = form.host.trim();
  const login = [form.user.trim(), form.password].filter(Boolean).map(encodeURIComponent).join(':');
  const server = `${offer?.prefix}://${login && `${login}@`}${/^[^[]*:.*:/.test(host) ? `[${host}]` : host}:${form.port.trim()}`;

  function choose(chosen: Offer): void {
    const usualHost = chosen?.scheme.listens ? '0.0.0.0' : chosen?.prefix === 'gpsd' ? 'localhost' : '';
    change({ ...BLANK, offer: chosen, host: usualHost, port: `${chosen?.port}` });
  }

  async function submit(): Promise<void> {
    await connect({ port: form.mount.trim() ? `${server}/${form.mount.trim()}` : server, protocol: offer?.protocol });
    change(BLANK);
  }

  async function list(): Promise<void> {
    const listed = await api.listMounts(server);
    change({ mounts: listed });
    if (listed.length === 0)
      throw new UserError('The caster lists no mounts. Type the name that its operator gave you.');
  }

  return (
    <Form class="network-form" onSubmit={() => attempt(submit)}>
      <Select
        label="Network source"
        none="Choose…"
        choices={OFFERS}
        text={({ name }) => name}
        value={offer}
        onChange={(chosen) => attempt(() => choose(chosen))}
      />
      {offer && (
        <>
          <TextField label={offer.scheme.listens ? 'Listen on' : 'Host'} {...field('host')} />
          <TextField label="Port number" {...field('port')} />
          {offer.scheme.listens && <p class="muted small">0.0.0.0 listens on every network, and takes broadcasts.</p>}
          {offer.scheme.corrections && (
            <>
              <TextField label="User" {...field('user')} />
              <TextField label="Password" secret {...field('password')} />
              <TextField label="Mount" {...field('mount')} />
              <Button disabled={!host} onClick={() => attempt(list)}>
                List the mounts
              </Button>
              {mounts.length > 0 && (
                <Select
                  label="Source table"
                  none="Choose…"
                  choices={mounts.map(({ name }) => name)}
                  text={(listed) => mountLabel(mounts.filter(({ name }) => name === listed)[0])}
                  value={mounts.some(({ name }) => name === form.mount) ? form.mount : null}
                  onChange={(mount) => change({ mount: mount ?? '' })}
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
    </Form>
  );
}
