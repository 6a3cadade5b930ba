import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { z } from 'zod';
import type { LinkChoices, PortEntry } from '../../../shared/contract/link.ts';
import { withoutLogin } from '../../../shared/contract/link-schemes.ts';
import { Badge } from '../../components/badge.tsx';
import { Button } from '../../components/button.tsx';
import { Callout } from '../../components/callout.tsx';
import { Card } from '../../components/card.tsx';
import { TextField } from '../../components/fields.tsx';
import { api, onConnected, onEvent } from '../../connection/connection.ts';
import { attempt, messageOf } from '../../connection/notices.ts';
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
  const [problem, setProblem] = useState('');
  useEffect(() => onEvent('ports', setPorts), []);
  useEffect(() => onConnected(() => attempt(async () => setPorts(await api.listPorts()))), []);
  const unlisted = typedPorts.value.filter((path) => !ports.some((port) => port.path === path));

  async function connect(choices: LinkChoices): Promise<boolean> {
    setProblem('');
    try {
      await api.connectLink(choices);
      return true;
    } catch (error) {
      setProblem(messageOf(error));
      return false;
    }
  }

  async function connectNew(choices: LinkChoices): Promise<boolean> {
    if (!(await connect(choices))) return false;
    typedPorts.value = [...new Set([withoutLogin(choices.port), ...typedPorts.value])].slice(0, MOST_TYPED_PORTS);
    return true;
  }

  async function connectTyped(event: Event): Promise<void> {
    event.preventDefault();
    const port = typed.trim();
    if (await connectNew({ port })) setTyped((now) => (now.trim() === port ? '' : now));
  }

  return (
    <Card title="Ports">
      {ports.length + unlisted.length === 0 ? (
        <p class="muted">No serial port is plugged in. The list follows as you plug one in.</p>
      ) : (
        <ul class="ports">
          {ports.map((port) => (
            <PortRow
              key={port.path}
              path={port.path}
              detail={describePort(port)}
              connect={() => connect({ port: port.path })}
            />
          ))}
          {unlisted.map((path) => (
            <PortRow key={path} path={path} detail="Used before" connect={() => connect({ port: path })} />
          ))}
        </ul>
      )}
      <form class="field-row typed-port" onSubmit={connectTyped}>
        <TextField label="Another port or address" placeholder="tcp://host:port" value={typed} onInput={setTyped} />
        <Button submit disabled={typed.trim() === ''}>
          Connect
        </Button>
      </form>
      <NetworkForm connect={connectNew} onProblem={setProblem} />
      {problem && (
        <div key={problem} ref={bringIntoView}>
          <Callout tone="error">{problem}</Callout>
        </div>
      )}
    </Card>
  );
}
