import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { createServer as createTlsServer } from 'node:tls';
import { expect, test } from 'vitest';
import { deviceBench } from '../../support/device-bench.ts';
import { rtcmCorrections, tcpServer } from '../../support/network-peers.ts';
import { openWorkstation } from '../../support/open-workstation.ts';
import { fixLine } from '../../support/played-device.ts';
import { findProgram } from '../../support/prerequisites.ts';
import { startRecord, storedRecording, until } from '../../support/recording-run.ts';
import { scratchFolder } from '../../support/scratch.ts';

const PASSWORD = 'p@ss/w%rd:1';
const TABLE = [
  'STR;BASE;Munich;RTCM 3.2;1005(10);2;GPS;NET;DEU;48.10;11.50;0;0;gen;none;B;N;2400;',
  'STR;VRS;Bavaria;RTCM 3.2;1005(10);2;GPS;NET;DEU;48.00;11.00;1;1;gen;none;B;N;2400;',
  'ENDSOURCETABLE\r\n',
].join('\r\n');

/** Version 2, in chunks that reach us a few bytes at a time. */
async function caster(create?) {
  const streams = [];
  const port = await tcpServer((socket) => {
    socket.once('data', async (request) => {
      const mount = /^GET \/(\S*)/.exec(request)?.[1];
      const answer = (type) => `HTTP/1.1 200 OK\r\nContent-Type: ${type}\r\nTransfer-Encoding: chunked\r\n\r\n`;
      const chunk = (text) => `${text.length.toString(16)};x=1\r\n${text}\r\n`;
      if (!mount) return socket.end(`${answer('gnss/sourcetable')}${chunk(TABLE)}0\r\n\r\n`);
      if (!request.includes(`Basic ${btoa(`me:${PASSWORD}`)}\r`))
        return socket.end('HTTP/1.1 401 Unauthorized\r\n\r\n');
      if (!TABLE.includes(`;${mount};`)) return socket.end('HTTP/1.1 404 Not Found\r\n\r\n');
      const stream = { socket, upstream: '' };
      streams.push(stream);
      socket.setNoDelay().on('data', (bytes) => (stream.upstream += bytes));
      const body = rtcmCorrections
        .toString('latin1')
        .match(/[\s\S]{1,99}/g)
        .map(chunk);
      for (const piece of (answer('gnss/data') + body.join('')).match(/[\s\S]{1,7}/g))
        await Promise.all([socket.write(piece, 'latin1'), sleep(1)]);
    });
  }, create);
  return { port, streams, at: (mount, login = `me:${PASSWORD}@`) => `ntrip://${login}127.0.0.1:${port}/${mount}` };
}

async function receiver() {
  const received = [];
  const port = await tcpServer((socket) => {
    const timer = setInterval(() => socket.write(fixLine(performance.now() / 100)), 100);
    socket.on('data', (bytes) => received.push(bytes)).on('close', () => clearInterval(timer));
  });
  return { port: `tcp://127.0.0.1:${port}`, received: () => Buffer.concat(received) };
}

test.each([
  ['BASE', false],
  ['VRS', true],
  ['BASE?position', true],
])('%s is passed to the first receiver; the position goes upstream: %s', async (mount, sendsPosition) => {
  const [{ source }, { at, streams }, first, second] = [
    deviceBench(),
    await caster(),
    await receiver(),
    await receiver(),
  ];
  for (const { port } of [first, second]) await source.connect({ port });
  const link = await source.connect({ port: at(mount) });
  await until(() => first.received().length === rtcmCorrections.length && (!sendsPosition || streams[0].upstream));
  await sleep(150);
  expect([first.received(), second.received().length]).toEqual([rtcmCorrections, 0]);
  expect(link.status()).toMatchObject({ role: null, errors: 0, corrections: { sendsPosition, passedTo: first.port } });
  expect(streams[0].upstream).toMatch(
    sendsPosition ? /^\$GPGGA,\d{6}\.00,4807\.03800,N,01131\.00000,E,1,[^$]*\r\n$/ : /^$/,
  );
});

test('a wrong mount, a wrong password and no caster are each named', async () => {
  const [{ source }, { at }] = [deviceBench(), await caster()];
  for (const [port, cause] of [
    [at('NONE'), 'has no mount "NONE", or its base station is down. Its source table has BASE, VRS'],
    [at(''), 'names no mount. Its source table has BASE, VRS'],
    [at('BASE', 'me:guess@'), 'refuses the user name or password'],
    [at('BASE', ''), 'needs a user name and password'],
    [`ntrip://127.0.0.1:${await tcpServer((socket) => socket.end(fixLine(0)))}/BASE`, 'does not answer as an NTRIP'],
  ])
    await expect(source.connect({ port })).rejects.toThrow(cause);
});

test.each([true, false])('the window keeps a password encrypted, or not at all (%s)', async (encrypts) => {
  const reverse = (text) => [...text].reverse().join('');
  const log = [];
  const hooks = {
    log: (line) => log.push(line),
    secrets: encrypts ? { encrypt: reverse, decrypt: reverse } : undefined,
  };
  const { api, state, stateWhen, workstation, dataFolder, pathOf } = openWorkstation(scratchFolder(), hooks);
  const { at, streams } = await caster();
  expect(await api.listMounts(at('', ''))).toMatchObject([{ name: 'BASE' }, { name: 'VRS', needsPosition: true }]);
  await api.connectLink({ port: at('BASE', `me:${encodeURIComponent(PASSWORD)}@`) });
  const { id } = await api.startRecording({});
  streams[0].socket.destroy();
  await stateWhen(({ links: [link] }) => link.reconnects === 1 && link.bytes > 0);
  const shown = JSON.stringify([await state(), log]);
  await workstation.close();
  expect(storedRecording(pathOf(id)).streams[0].name).toBe(at('BASE', ''));
  const files = readdirSync(dataFolder, { recursive: true, withFileTypes: true }).filter((each) => each.isFile());
  expect(shown + files.map((each) => readFileSync(join(each.parentPath, each.name), 'latin1'))).not.toMatch(
    /p(@|%40)ss/,
  );
  const again = openWorkstation(dataFolder, hooks).api.connectLink({ port: at('VRS', '') });
  await (encrypts ? expect(again).resolves.toBeDefined() : expect(again).rejects.toThrow('needs a user name'));
});

test.skipIf(!findProgram('openssl'))('over TLS the certificate is checked', { tags: 'long' }, async () => {
  const [key, cert, db] = ['key.pem', 'cert.pem', 'a.azdb'].map((name, _, __, folder = scratchFolder()) =>
    join(folder, name),
  );
  const subject = ['-subj', '/CN=caster', '-addext', 'subjectAltName=IP:127.0.0.1'];
  execFileSync('openssl', ['req', '-x509', '-newkey', 'ed25519', '-nodes', '-keyout', key, '-out', cert, ...subject], {
    stdio: 'ignore',
  });
  const { at } = await caster((onClient) =>
    createTlsServer({ key: readFileSync(key), cert: readFileSync(cert) }, onClient),
  );
  const gnss = await receiver();
  const args = ['--gnss', gnss.port, '--ntrip', at('VRS').replace('ntrip', 'ntrips'), '--db', db];
  expect((await startRecord(args).ended).stderr).toContain('certificate is not trusted');
  const run = startRecord(args, { NODE_EXTRA_CA_CERTS: cert });
  await run.says('This mount needs your position');
  await until(() => gnss.received().length === rtcmCorrections.length);
  expect((await run.stop()).status).toBe(0);
});
