import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { z } from 'zod';
import type { LinkChoices, PortEntry } from '../../../shared/contract/link.ts';
import { withoutLogin } from '../../../shared/contract/link-schemes.ts';
import { Badge } from '../../components/badge.tsx';
import { Button } from '../../components/button.tsx';
import { Callout, useProblem } from '../../components/callout.tsx';
import { Card } from '../../components/card.tsx';
import { Form, TextField } from '../../components/fields.tsx';
import { api, onConnected, onEvent } from '../../connection/connection.ts';
import { attempt } from '../../connection/notices.ts';
import { HEALTH } from '../../panels/session/link-wording.ts';
import { preference } from '../../preferences/preference.ts';
import { session } from '../../state/session/session.ts';
import { NetworkForm } from './network-form.tsx';

const MOST_TYPED_PORTS = 12;

/** Ports that the system does not list, such as network sources, the latest first. */
const typedPorts = preference('typedPorts', z.array(z.string()), []);

function describePort({ manufacturer, serialNumber, vendorId, productId, remembered }: PortEntry): string {
  const parts = [
    manufacturer,
    serialNumber && `serial ${serialNumber}`,
    vendorId && `USB ${vendorId}:${productId}`,
    remembered && 'used before',
  ];
  return parts.filter(Boolean).join(' · ') || 'Maker unknown';
}

function bringIntoView(element: HTMLElement | null): void {
  element?.scrollIntoView({ block: 'nearest' });
}

function PortRow({ path, detail, connect }: { path: string; detail: string; connect(): void }): JSX.Element {
  const link = session.value?.links.find((each) => each.path === path || each.settings.port === path);
  const { tone, label } = link?.health === 'unplugged' ? HEALTH.unplugged : { ...HEALTH.ok, label: 'Connected' };
  return (
    <li class="port">
      <div>
        <strong>{path}</strong>
        <p class="muted small">{detail}</p>
      </div>
      {link ? (
        <Badge tone={tone}>{label}</Badge>
      ) : (
        <Button label={`Connect ${path}`} onClick={connect}>
          Connect
        </Button>
      )}
    </li>
  );
}

export function PortList(): JSX.Element {
  const [ports, setPorts] = useState<PortEntry[]>([]);
  const [typed, setTyped] = useState('');
  const [problem, tryTo] = useProblem();
  useEffect(() => onEvent('ports', setPorts), []);
  useEffect(() => onConnected(() => attempt(async () => setPorts(await api.listPorts()))), []);
  const details = new Map(ports.map((port) => [port.path, describePort(port)]));
  for (const path of typedPorts.value) if (!details.has(path)) details.set(path, 'Used before');

  async function connectNew(choices: LinkChoices): Promise<void> {
    await api.connectLink(choices);
    typedPorts.value = [...new Set([withoutLogin(choices.port), ...typedPorts.value])].slice(0, MOST_TYPED_PORTS);
  }

  async function connectTyped(): Promise<void> {
    const port = typed.trim();
    await connectNew({ port });
    setTyped((now) => (now.trim() === port ? '' : now));
  }

  return (
    <Card title="Ports">
      {details.size === 0 ? (
        <p class="muted">No serial port is plugged in. The list follows as you plug one in.</p>
      ) : (
        <ul class="ports">
          {[...details].map(([port, detail]) => (
            <PortRow key={port} path={port} detail={detail} connect={() => tryTo(() => api.connectLink({ port }))} />
          ))}
        </ul>
      )}
      <Form class="field-row typed-port" onSubmit={() => tryTo(connectTyped)}>
        <TextField label="Another port or address" placeholder="tcp://host:port" value={typed} onChange={setTyped} />
        <Button submit disabled={typed.trim() === ''}>
          Connect
        </Button>
      </Form>
      <NetworkForm connect={connectNew} attempt={tryTo} />
      {problem && (
        <div key={problem} ref={bringIntoView}>
          <Callout tone="error">{problem}</Callout>
        </div>
      )}
    </Card>
  );
}
