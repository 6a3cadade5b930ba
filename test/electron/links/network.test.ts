import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { WebSocketServer } from 'ws';
import { StreamDecoder } from '../../../shared/decode/protocols/stream/stream-decoder.ts';
import { deviceBench } from '../../support/device-bench.ts';
import { freePort, tcpServer, udpSender } from '../../support/network-peers.ts';
import { openWorkstation } from '../../support/open-workstation.ts';
import { fixLine, headingLine } from '../../support/played-device.ts';
import { findProgram } from '../../support/prerequisites.ts';
import { storedRecording, until } from '../../support/recording-run.ts';

async function listening(choices = {}) {
  const bench = deviceBench();
  const port = await freePort();
  const link = await bench.source.connect({ port: `udp://127.0.0.1:${port}`, ...choices });
  return { ...bench, port, link, texts: () => bench.source.channels.map(bench.textOf) };
}

test('two senders stay two sources, live, in the recording and in its replay', async () => {
  const { api, pathOf, live, stateWhen } = openWorkstation();
  const port = await freePort();
  await api.connectLink({ port: `udp://127.0.0.1:${port}`, name: 'boat' });
  const { id } = await api.startRecording({});
  const [a, b] = [await udpSender(port), await udpSender(port)];
  // Without line ends, as many senders have it.
  for (let n = 0; n < 5; n++)
    await Promise.all([a.send(headingLine(n).trim()), b.send(headingLine(50 + n).trim()), sleep(5)]);
  const expected = {
    'HCHDM (boat)': [80, 80.1, 80.2, 80.3, 80.4],
    [`HCHDM (127.0.0.1:${b.port})`]: [85, 85.1, 85.2, 85.3, 85.4],
  };
  const byName = (compasses) =>
    Object.fromEntries(compasses.map(({ source, samples }) => [source.name, [...samples.headingDeg]]));
  const shown = async () => {
    await stateWhen(
      ({ links }) => links.length === 2 && links.every(({ bytes }) => bytes === 5 * headingLine(0).trim().length),
    );
    const updates = live.length;
    await until(() => live.length > updates);
    const {
      compassSource: source,
      compassSamples: samples,
      otherCompasses,
    } = (await api.sessionSnapshot()).history.update;
    return byName([{ source, samples }, ...otherCompasses]);
  };
  expect(await shown()).toEqual(expected);
  await api.stopRecording();
  expect(storedRecording(pathOf(id)).streams.map(({ chunks }) => chunks.length)).toEqual([5, 5]);
  const { drive } = await api.openRecording('job', id, null);
  expect(byName([drive.compass, ...drive.otherCompasses])).toEqual(expected);
  await api.startReplay(id);
  expect(await shown()).toEqual(expected);
});

test('a sender that opens a socket for each datagram is one source', async () => {
  const { port, source, textOf } = await listening();
  const lines = Array.from({ length: 40 }, (_, n) => fixLine(n));
  for (const line of lines) await (await udpSender(port)).send(line);
  await until(() => textOf(source.channels[0]).length === lines.join('').length);
  expect(source.channels.map(textOf)).toEqual([lines.join('')]);
});

test('a sender that restarts on another port goes on as the same source, after a gap', { tags: 'long' }, async () => {
  const { port, texts, gaps } = await listening();
  const say = async (...lines) => {
    const sender = await udpSender(port);
    for (const line of lines) await sender.send(line);
  };
  await say(fixLine(0), fixLine(1));
  await sleep(2700);
  await say(headingLine(0), headingLine(1));
  await say(fixLine(2), fixLine(3));
  await until(() => texts().join().includes(fixLine(3)));
  expect(texts()).toEqual([[0, 1, 2, 3].map((n) => fixLine(n)).join(''), headingLine(0) + headingLine(1)]);
  expect([...gaps][0].endS).toBeGreaterThan([...gaps][0].startS + 2.5);
});

test('each failure to open names its own cause', async () => {
  const { port } = await listening();
  const { source } = deviceBench();
  for (const [address, cause] of [
    [`udp://127.0.0.1:${port}`, 'is in use by another program'],
    [`tcp://127.0.0.1:${port}`, 'Nobody is listening'],
    [`gpsd://127.0.0.1:${port}`, 'Nobody is listening'],
    [`signalk://127.0.0.1:${port}`, 'Nobody is listening'],
    [`signalk://127.0.0.1:${await tcpServer((socket) => socket.end(fixLine(0)))}`, 'does not answer as a Signal K'],
    ['udp://127.0.0.1', 'Write it as udp://address:port'],
    ['http://127.0.0.1:1', 'http:// is no kind of link'],
  ])
    await expect(source.connect({ port: address })).rejects.toThrow(cause);
});

test('a peer that floods is held back, and costs another link nothing', { tags: 'long' }, async () => {
  const { port, link, source, textOf } = await listening();
  const endless = Buffer.alloc(1 << 20, 'x');
  const flooding = await tcpServer(function pour(socket) {
    socket.write(endless, (error) => error || pour(socket));
  });
  const startMs = performance.now();
  const flood = await source.connect({ port: `tcp://127.0.0.1:${flooding}` });
  const sender = await udpSender(port);
  let sent = '';
  for (let n = 0; !/more than 2 MB a second/.test(flood.status().advice) || n < 300; n++) {
    sent += fixLine(n);
    await Promise.all([sender.send(fixLine(n)), sleep(2)]);
  }
  await until(() => textOf(link) === sent);
  expect(flood.status().bytes).toBeLessThan(17e6 + 2e3 * (performance.now() - startMs));
});

test('of a sender that floods, the excess is dropped and logged', { tags: 'long' }, async () => {
  const { port, link, events } = await listening();
  const sender = await udpSender(port);
  while (events.length === 0) await Promise.all([sender.send(Buffer.alloc(60_000, 'x')), sleep(1)]);
  expect(events[0]).toMatchObject({ kind: 'lost', text: 'flood' });
  expect(link.status().advice).toContain('The excess is dropped');
});

test('datagrams that are costly to decode are stored all the same, with only some decoded live', {
  tags: 'long',
}, async () => {
  const { api, stateWhen, pathOf } = openWorkstation();
  const port = await freePort();
  await api.connectLink({ port: `udp://127.0.0.1:${port}` });
  const { id } = await api.startRecording({});
  const push = vi.spyOn(StreamDecoder.prototype, 'push').mockImplementation(() => {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100);
  });
  onTestFinished(() => push.mockRestore());
  const sender = await udpSender(port);
  await Promise.all(Array.from({ length: 100 }, () => sender.send('x')));
  await stateWhen(({ links }) => links[0].bytes === 100);
  await api.stopRecording();
  expect(storedRecording(pathOf(id)).streams[0].chunks.length).toBe(100);
  expect(push.mock.calls.length).toBeLessThan(20);
});

// The packets below are node-mavlink 2.3.0's encodings.
const ARDUPILOT_V1 = 'fe0900010100000000000203000403d014';
const PX4_V2_SYSTEM_7 = 'fd09000000070100000000000000020c0004035b05';
const GIMBAL_V2_SYSTEM_7 = 'fd09000000079a0000000000000002080004031f14';

test('each autopilot gets the heartbeat and requests for rates, and nothing else', { tags: 'long' }, async () => {
  const { port } = await listening();
  const [copter, plane, compass] = [await udpSender(port), await udpSender(port), await udpSender(port)];
  const idOf = (packet) => packet[packet[0] === 0xfe ? 5 : 7];
  while (!copter.replies.some((packet) => idOf(packet) === 66)) {
    await copter.send(Buffer.from(ARDUPILOT_V1, 'hex'));
    await plane.send(Buffer.from(PX4_V2_SYSTEM_7 + GIMBAL_V2_SYSTEM_7, 'hex'));
    await Promise.all([compass.send(headingLine(0)), sleep(200)]);
  }
  const hex = ({ replies }) => replies.map((packet) => packet.toString('hex'));
  expect([hex(copter)[0], hex(plane)[0], hex(compass)]).toEqual([
    'fe0900febe00000000000608000403e424',
    'fd09000000febe0000000000000006080004031700',
    [],
  ]);
  // GPS_RAW_INT every 200 ms, and later its group at 5 Hz.
  expect(hex(copter)[2]).toBe('fe2102febe4c0000c041005043480000000000000000000000000000000000000000ff010101009dc8');
  expect(hex(copter).join()).toContain('febe42050001010201');
  expect(new Set(copter.replies.map(idOf))).toEqual(new Set([0, 76, 66]));
  const requests = plane.replies.filter(idOf).map((each) => [idOf(each), each.readFloatLE(10), each[40], each[41]]);
  expect(new Set(requests.map(String))).toEqual(new Set(['76,24,7,1', '76,30,7,1', '76,105,7,1']));
});

test('a silent vehicle is spoken to only if MAVLink is chosen', async () => {
  const { source } = deviceBench();
  const heard = [];
  const vehicle = (name) => tcpServer((socket) => socket.on('data', (bytes) => heard.push([name, bytes[0]])));
  await source.connect({ port: `tcp://127.0.0.1:${await vehicle('detected')}` });
  await source.connect({ port: `tcp://127.0.0.1:${await vehicle('chosen')}`, protocol: 'mavlink' });
  await until(() => heard.length > 0);
  expect(heard).toEqual([['chosen', 0xfd]]);
});

test('a Signal K server is subscribed to, and each of its messages is stored as a line', async () => {
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0, path: '/signalk/v1/stream' });
  onTestFinished(() => server.close());
  await once(server, 'listening');
  const update = { $source: 'a', values: [{ path: 'navigation.headingMagnetic', value: 1 }] };
  server.on('connection', (socket) => {
    socket.send('{"self":"vessels.own"}');
    socket.on(
      'message',
      (text) =>
        /"vessels.self".*"navigation.\*"/.test(text) && socket.send(JSON.stringify({ updates: [update] }, null, 1)),
    );
  });
  const { source, textOf } = deviceBench();
  const link = await source.connect({ port: `signalk://127.0.0.1:${server.address().port}` });
  await until(() => link.status().role === 'compass');
  expect(textOf(link).trimEnd().split('\n').map(JSON.parse)).toEqual([{ self: 'vessels.own' }, { updates: [update] }]);
  expect(link.status()).toMatchObject({ protocols: ['Signal K'], errors: 0, textLines: [] });
});

test.skipIf(!findProgram('socat'))('an autopilot on a serial port is detected and answered', async () => {
  const { source, plug } = deviceBench();
  const autopilot = await plug('radio');
  const link = await source.connect({ port: autopilot.path });
  autopilot.play(() => Buffer.from(ARDUPILOT_V1, 'hex').toString('latin1'));
  await until(() => autopilot.received().length >= 17);
  expect(autopilot.received().toString('hex', 0, 17)).toBe('fe0900febe00000000000608000403e424');
  expect(link.status()).toMatchObject({ baud: 9600, protocols: ['MAVLink'] });
});
