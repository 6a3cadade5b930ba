import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, onTestFinished, test } from 'vitest';
import { decode } from '../../electron/library.ts';
import { allCompasses } from '../../shared/model/drive.ts';
import { freePort, ownNetwork, rtcmCorrections, tcpServer, tlogPackets, udpSender } from '../support/network-peers.ts';
import { fixLine, playedDevice } from '../support/played-device.ts';
import { findCorpus, findProgram } from '../support/prerequisites.ts';
import { startRecord, storedRecording, until } from '../support/recording-run.ts';
import { scratchFolder } from '../support/scratch.ts';
import { simulatedLog } from '../support/simulated-log.ts';

const corpus = findCorpus();

function record(args, env = {}, within = []) {
  const db = join(scratchFolder(), 'drive.azdb');
  const run = startRecord([...args, '--db', db], env, within);
  onTestFinished(() => void run.child.kill());
  const storedBytes = () => storedRecording(db).streams.reduce((sum, { sizeBytes }) => sum + sizeBytes, 0);
  return { ...run, db, has: (bytes) => until(() => storedBytes() >= bytes) };
}

function run(program, ...args) {
  const child = spawn(program, args, { stdio: ['pipe', 'ignore', 'ignore'] });
  onTestFinished(() => void child.kill());
  return child;
}

const listens = (port) =>
  until(async () => {
    const socket = connect(port, '127.0.0.1');
    return (await once(socket, 'connect').catch(() => false)) && socket.destroy();
  });

/** Without what a link adds to a name. */
const bare = (name) => name.replace(/ \(127.*\)/, '');

async function expectAsFile(db, file, toleranceS = 0.02) {
  const [live, filed] = [await decode(db), await decode(file)];
  expect(bare(live.receiver)).toBe(filed.receiver);
  const [a, b] = [live.tracks.receiver, filed.tracks.receiver];
  expect([a.latDeg, a.lonDeg]).toEqual([b.latDeg, b.lonDeg]);
  const worst = (x, y) => x.reduce((most, value, i) => Math.max(most, Math.abs(value - y[i]) || 0), 0);
  expect(worst(a.speedMps, b.speedMps)).toBeLessThan(1e-3);
  const byName = (drive) => new Map(allCompasses(drive).map(({ source, samples }) => [bare(source.name), samples]));
  expect([...byName(live).keys()].sort()).toEqual([...byName(filed).keys()].sort());
  for (const [name, samples] of byName(filed)) {
    const own = byName(live).get(name);
    expect([own.headingDeg, own.fieldX]).toEqual([samples.headingDeg, samples.fieldX]);
    const sinceFix = (timesS, track) => timesS.map((timeS) => timeS - track.timeS[0]);
    expect(worst(sinceFix(own.timeS, a), sinceFix(samples.timeS, b))).toBeLessThan(toleranceS);
  }
  return { live, filed };
}

describe.skipIf(!corpus)('what is recorded live gives the fixes and headings of the file', { tags: 'long' }, () => {
  const buses = [
    'n2k-ydwg/merrimac-ydwg-2020.raw',
    'n2k-candump/candumpSample3.txt',
    'n2k-two-compasses/triton-engine-setup.all',
  ];

  test.each(buses)('%s over TCP', async (name) => {
    const file = join(corpus, 'logs', name);
    const log = readFileSync(file);
    const recording = record(['--port', `tcp://127.0.0.1:${await tcpServer((socket) => socket.write(log))}`]);
    await recording.ready();
    await recording.has(log.length);
    expect((await recording.stop()).stdout).toContain(`(receiver and compass): ${log.length} bytes, NMEA 2000`);
    const { live, filed } = await expectAsFile(recording.db, file);
    expect(live.tracks.receiver.timeS[0]).toBeCloseTo(filed.tracks.receiver.timeS[0], 2);
  });

  test.each([
    ['a line without its end', (log) => log.toString().split(/\r?\n/)],
    ['lines cut anywhere', (log) => log.toString().match(/[\s\S]{1,97}/g)],
  ])('NMEA 2000 over UDP, with %s in each datagram', async (_, split) => {
    const file = join(corpus, 'logs', buses[0]);
    const [port, datagrams] = [await freePort(), split(readFileSync(file))];
    const recording = record(['--port', `udp://127.0.0.1:${port}`]);
    await recording.ready();
    const sender = await udpSender(port);
    for (const [i, datagram] of datagrams.entries()) await Promise.all([sender.send(datagram), i % 50 || sleep(5)]);
    await recording.has(datagrams.join('').length);
    await recording.stop();
    await expectAsFile(recording.db, file);
  });

  // The copter reboots for 19 s, which only the stamps in its file tell.
  test.each([
    ['tlog-copter/flight.tlog', 20],
    ['tlog-mavlink2/small.tlog', 0.02],
  ])('%s over TCP', async (name, toleranceS) => {
    const file = join(corpus, 'logs', name);
    const log = Buffer.concat(tlogPackets(file).map(({ bytes }) => bytes));
    const recording = record(['--port', `tcp://127.0.0.1:${await tcpServer((socket) => socket.write(log))}`]);
    await recording.ready();
    await recording.has(log.length);
    expect((await recording.stop()).stdout).toContain('MAVLink');
    await expectAsFile(recording.db, file, toleranceS);
  });
});

test('a record that understood nothing says so last, keeps the bytes, and exits with 0', async () => {
  const port = await tcpServer((socket) => socket.write('Welcome aboard\r\n'));
  const recording = record(['--port', `tcp://127.0.0.1:${port}`]);
  await recording.ready();
  await recording.has(16);
  const { status, stderr } = await recording.stop();
  expect(status).toBe(0);
  expect(stderr.trimEnd().split('\n').at(-1)).toContain(`nothing understood. Its 16 bytes are kept in ${recording.db}`);
});

describe.skipIf(!findProgram('gpsd') || !findProgram('socat'))("Debian's gpsd", { tags: 'long' }, () => {
  async function gpsd(...devices) {
    const port = await freePort();
    // It listens on loopback unless told otherwise. -b keeps it from setting the receiver up.
    run('gpsd', '-N', '-n', '-b', '-S', String(port), '-F', join(scratchFolder(), 'control'), ...devices);
    await listens(port);
    return port;
  }

  test("passes on a u-blox's raw measurements", async () => {
    const log = simulatedLog({ scenario: 'town', restS: 2, durationS: 50, gnssFormat: 'raw' });
    const feeds = [];
    const port = await gpsd(`tcp://127.0.0.1:${await tcpServer((socket) => feeds.push(socket))}`);
    const recording = record(['--gnss', `gpsd://127.0.0.1:${port}`]);
    await recording.ready();
    await until(() => feeds[0] && storedRecording(recording.db).textOf('gnss').includes('"class":"WATCH"'));
    for (let at = 0; at < log.length; at += 2000)
      await Promise.all([feeds[0].write(log.subarray(at, at + 2000)), sleep(10)]);
    await until(() => storedRecording(recording.db).streams[0].bytes.includes(log.subarray(-200, -100)));
    await recording.stop();
    const { tally, tracks } = await decode(recording.db);
    expect(tally.read['UBX RXM-RAWX']).toBe(log.toString('latin1').split('\xb5\x62\x02\x15').length - 1);
    expect(tracks.doppler.length).toBeGreaterThan(200);
  });

  test('is named when it has no device, and when a bare tcp:// meets it', async () => {
    const port = await gpsd();
    const recording = record(['--gnss', `gpsd://127.0.0.1:${port}`, '--port', `tcp://127.0.0.1:${port}`]);
    await recording.says('gpsd is running, and has no device');
    await recording.says(`This is gpsd, which sends nothing until it is asked. Use gpsd://127.0.0.1:${port}`);
    const { status, stderr } = await recording.stop();
    expect([status, /cable/.test(stderr)]).toEqual([0, false]);
  });
});

const namespaces = ['unshare', 'nsenter', 'ip', 'socat'].every((name) =>
  findProgram(name, name === 'ip' ? 'iproute2' : name),
);

// These bind every interface, so they get a network that has no other.
describe.skipIf(!namespaces || spawnSync('unshare', ['-rn', 'true']).status !== 0)(
  'in a network of its own',
  { tags: 'long' },
  () => {
    test.skipIf(!findProgram('str2str', 'rtklib'))(
      "RTKLIB's caster feeds the receiver, and its refusals are named",
      async () => {
        const within = await ownNetwork();
        const caster = run(...within, 'str2str', '-out', 'ntripc://u:s3cret@:2101/TEST');
        const receiver = await playedDevice(scratchFolder(), 'gnss');
        receiver.play(fixLine, 100);
        const start = (address, env) => record(['--gnss', `${receiver.path}:9600`, '--ntrip', address], env, within);
        const refusal = async (address) => (await start(address, {}).ended).stderr;
        await until(async () =>
          /refuses the user name or password/.test(await refusal('ntrip://u:wrong@127.0.0.1/TEST')),
        );
        expect(await refusal('ntrip://u:s3cret@127.0.0.1/NONE')).toMatch(/has no mount "NONE".* source table has TEST/);

        const recording = start('ntrip://u@127.0.0.1:2101/TEST', { AZIMUTH_NTRIP_PASSWORD: 's3cret' });
        await recording.ready();
        caster.stdin.write(rtcmCorrections);
        await until(() => receiver.received().length >= rtcmCorrections.length);
        await recording.says("corrections' age");
        const { stdout, stderr } = await recording.stop();
        expect([receiver.received(), storedRecording(recording.db).streams[1].bytes]).toEqual([
          rtcmCorrections,
          rtcmCorrections,
        ]);
        expect(stdout).toMatch(/RTCM.*age [\d.]+ s, fix: Single/);
        expect(stdout + stderr + readFileSync(recording.db, 'latin1')).not.toMatch(/s3cret|dTpzM2NyZXQ|position/);
        expect(Object.keys((await decode(recording.db)).tally.read)).toEqual(['NMEA RMC']);
      },
    );

    test('a broadcast reaches two listeners, and the second is told that it shares the port', async () => {
      const within = await ownNetwork();
      const listen = () => record(['--port', 'udp://0.0.0.0:10110'], {}, within);
      const first = listen();
      await first.ready();
      const second = listen();
      await second.says('in use by another program');
      run(...within, 'socat', '-u', '-', 'UDP-DATAGRAM:127.255.255.255:10110,broadcast').stdin.end(fixLine(0));
      for (const recording of [first, second]) await recording.has(fixLine(0).length);
    });
  },
);

test('a password is in no error, whatever was mistyped', { tags: 'long' }, async () => {
  const port = await freePort();
  for (const args of [
    ['--ntrip', `ntrip://u:s3cret@127.0.0.1:${port}/M`],
    ['--ntrip', `http://u:s3cret@127.0.0.1:${port}/M`],
    ['--ntrip', 'ntrip://u:s3cret/M'],
    [`--ntirp=ntrip://u:s3cret@127.0.0.1:${port}/M`],
    ['--port', `u:s3cret@127.0.0.1:${port}/M`],
    ['--port', `ntrip://u:s3cret@127.0.0.1:${port}/M,poll=x`],
  ]) {
    const { status, stdout, stderr } = await record(['--gnss', `udp://127.0.0.1:${port}`, ...args]).ended;
    expect([status, stdout + stderr]).toEqual([1, expect.not.stringContaining('s3cret')]);
  }
});
