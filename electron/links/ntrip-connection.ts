import type { Socket } from 'node:net';
import packageJson from '../../package.json' with { type: 'json' };
import type { Mount } from '../../shared/contract/link.ts';
import type { NetworkAddress } from '../../shared/contract/link-schemes.ts';
import { UserError } from '../../shared/text/user-error.ts';
import type { NetworkConnection } from './network-connection.ts';
import { openSocket, socketConnection } from './tcp-connection.ts';

const ANSWER_TIMEOUT_MS = 5000;
const LONGEST_HEAD_BYTES = 16_384;
/** The largest public casters list a few thousand mounts. */
const LONGEST_TABLE_BYTES = 4e6;
const MOST_MOUNTS_NAMED = 12;
/** Version 1's data may follow its first line at once. Node's `http` refuses that line altogether. */
const HEAD =
  /^ICY 200.*\r?\n([\w-]+: [ -~]*\r\n)*(\r\n)?|^ERROR.*\r?\n|^\S+ [45]\d\d\b|^(?!ICY)[\s\S]*?\n(\r?\n|(?=STR;))/;

interface Answer {
  socket: Socket;
  head: string;
  isTable: boolean;
  unwrap(bytes: Buffer): Buffer;
}

/** NTRIP 1 and 2. The source table says whether the mount needs a position; `MOUNT?position` overrules it. */
export async function openNtrip(address: NetworkAddress): Promise<NetworkConnection> {
  const [mount, option] = address.path.split('?');
  const mounts = await listMounts(address).catch((error: Error) =>
    mount && !error.message.startsWith('Cannot connect') ? [] : Promise.reject(error),
  );
  const names = mounts.slice(0, MOST_MOUNTS_NAMED).map(({ name }) => name);
  const more = mounts.length > names.length ? ` and ${mounts.length - names.length} more` : '';
  const choices = `Its source table has ${names.join(', ') || 'none'}${more} (azimuth ports --ntrip ADDRESS).`;
  if (!mount) throw new UserError(`${address.name} names no mount. ${choices}`);
  const { socket, head, isTable, unwrap } = await ask(address, mount);
  if (isTable || !/^\S+ 200/.test(head) || /^content-type: *text\/html/im.test(head)) {
    socket.destroy();
    if (isTable || /^\S+ 404/.test(head))
      throw new UserError(
        `${address.name}: the caster has no mount "${mount}", or its base station is down. ${choices}`,
      );
    throw refusal(address, head);
  }
  const connection = socketConnection(socket, unwrap);
  connection.wantsPosition = option === 'position' || mounts.some((each) => each.name === mount && each.needsPosition);
  return connection;
}

/** The caster's source table. */
export async function listMounts(address: NetworkAddress): Promise<Mount[]> {
  const { socket, head, isTable, unwrap } = await ask(address, '');
  let text = '';
  const timer = setTimeout(() => socket.destroy(), ANSWER_TIMEOUT_MS);
  try {
    if (!isTable && !/^HTTP\S+ 200(?![\s\S]*gnss\/data)/.test(head)) throw refusal(address, head);
    for await (const bytes of socket) {
      text += unwrap(bytes).toString('latin1');
      if (text.length > LONGEST_TABLE_BYTES || text.includes('ENDSOURCETABLE')) break;
    }
  } catch (error) {
    if (text === '') throw error instanceof UserError ? error : refusal(address, '');
  } finally {
    clearTimeout(timer);
    socket.destroy();
  }
  if (!isTable && !/^(STR;|ENDSOURCETABLE)/m.test(text)) throw refusal(address, '');
  return [...text.matchAll(/^STR;.*/gm)].map(([line]) => {
    const [, name, place = '', format = '', , , , , , lat, lon, position] = line.replace(/[^ -~]/g, '?').split(';');
    return { name, place, format, latDeg: Number(lat), lonDeg: Number(lon), needsPosition: position === '1' };
  });
}

/** The caster's own words are left out, since they could repeat the password. */
function refusal({ name, login }: NetworkAddress, head: string): UserError {
  const status = /^\S+ ([3-5]\d\d)\b/.exec(head)?.[1];
  if (status === '401' || status === '403' || /^ERROR.*password/i.test(head)) {
    const fault = login
      ? 'refuses the user name or password. Check both, and that your account covers this mount'
      : 'needs a user name and password (USER:PASSWORD@ before its address)';
    return new UserError(`${name}: the caster ${fault}.`);
  }
  if (status) return new UserError(`${name}: the caster answers with error ${status}. Try later, or ask its operator.`);
  return new UserError(
    `${name} does not answer as an NTRIP caster. Check the port, and whether it needs TLS (ntrips://).`,
  );
}

/** Leaves the socket paused at the first byte after the head. */
async function ask(address: NetworkAddress, mount: string): Promise<Answer> {
  const { host, port, scheme, login } = address;
  const socket = await openSocket(address, scheme === 'ntrips');
  const credentials = login.includes(':') ? login : `${login}:${process.env.AZIMUTH_NTRIP_PASSWORD ?? ''}`;
  const request = [
    `GET /${mount} HTTP/1.1`,
    `Host: ${host.includes(':') ? `[${host}]` : host}:${port}`,
    'Ntrip-Version: Ntrip/2.0',
    `User-Agent: NTRIP AzimuthWorkstation/${packageJson.version}`,
    ...(credentials === ':' ? [] : [`Authorization: Basic ${Buffer.from(credentials).toString('base64')}`]),
    'Connection: close',
  ];
  socket.write(`${request.join('\r\n')}\r\n\r\n`);
  const head = await readHead(socket);
  const isTable = /^SOURCETABLE|gnss\/sourcetable/i.test(head);
  const unwrap: Answer['unwrap'] = /^transfer-encoding: *chunked/im.test(head) ? unchunker(socket) : (bytes) => bytes;
  return { socket, head, isTable, unwrap };
}

/** Empty if none comes. */
function readHead(socket: Socket): Promise<string> {
  return new Promise((resolve) => {
    let text = '';
    const end = (head = ''): void => {
      clearTimeout(timer);
      socket.pause().off('data', read).off('close', fail);
      if (text.length > head.length) socket.unshift(Buffer.from(text.slice(head.length), 'latin1'));
      resolve(head);
    };
    const read = (bytes: Buffer): void => {
      text += bytes.toString('latin1');
      const head = HEAD.exec(text)?.[0];
      if (head || text.length > LONGEST_HEAD_BYTES) end(head);
    };
    const fail = (): void => end();
    const timer = setTimeout(fail, ANSWER_TIMEOUT_MS);
    socket.on('data', read).on('close', fail);
  });
}

/** Takes HTTP's chunked coding off: a line with a length in hexadecimal, then so many bytes and a line end. */
function unchunker(socket: Socket): Answer['unwrap'] {
  let [line, leftBytes] = ['', 0];
  return (bytes) => {
    const parts: Buffer[] = [];
    for (let at = 0; at < bytes.length; ) {
      if (leftBytes > 0) {
        const part = bytes.subarray(at, at + leftBytes);
        parts.push(part);
        [at, leftBytes] = [at + part.length, leftBytes - part.length];
      } else if (bytes[at++] !== 0x0a) line = (line + String.fromCharCode(bytes[at - 1])).slice(0, 16);
      else {
        if (line.trim() !== '') leftBytes = Number.parseInt(line, 16);
        // The last chunk, or no chunk at all.
        if (line.trim() !== '' && !(leftBytes > 0)) socket.end();
        line = '';
      }
    }
    return Buffer.concat(parts);
  };
}
