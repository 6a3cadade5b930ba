import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { formatSentence } from '../../shared/decode/protocols/nmea/sentence.ts';
import { button, goTo, region, test } from './live-steps.ts';
import { expect, expectAccessible } from './workstation.ts';

const TABLE = 'SOURCETABLE 200 OK\r\n\r\nSTR;VRS;Bavaria;RTCM 3.2;;2;GPS;NET;DEU;48.00;11.00;1\r\nENDSOURCETABLE\r\n';
const CORRECTION = Buffer.from('d300133ed7d30202980edeef34b4bd62ac0941986f33360b98', 'hex');
const RTK_FIX = formatSentence('GNGGA,120000.00,4807.0380,N,01131.0000,E,4,12,0.8,500.0,M,47.0,M,1.0,0001');
const BUS_HEADING = '00:29:58.627 R 09F11213 00 16 3A FF 7F FF 7F FD';

test('Connect offers network sources by name: two senders over UDP, and a caster', async ({ page }) => {
  const timers = [];
  const caster = createServer((socket) =>
    socket
      .on('error', () => {})
      .once('data', (request) => {
        if (request.includes('GET / ')) socket.end(TABLE);
        else if (!request.includes(btoa('me:s3cret'))) socket.end('HTTP/1.0 401 Unauthorized\r\n\r\n');
        else if (socket.write('ICY 200 OK\r\n')) timers.push(setInterval(() => socket.write(CORRECTION), 200));
      }),
  );
  await once(caster.listen(0, '127.0.0.1'), 'listening');
  const { port } = caster.address();
  const [receiver, gateway] = [createSocket('udp4').bind(0, '127.0.0.1'), createSocket('udp4').bind(0, '127.0.0.1')];
  try {
    await goTo(page, 'Connect');
    const field = (label: string) => page.getByLabel(label, { exact: true });
    await field('Network source').selectOption('NMEA 0183 or 2000 over UDP');
    await expect(field('Port number')).toHaveValue('10110');
    await field('Listen on').fill('127.0.0.1');
    await field('Port number').fill(String(port));
    await button(page, 'Connect NMEA 0183 or 2000 over UDP').click();
    await expect(region(page, `udp://127.0.0.1:${port}`)).toBeVisible();
    let epoch = 0;
    const send = () => {
      receiver.send(
        formatSentence(RTK_FIX.slice(1, -5).replace('0000.00', (epoch++ / 10).toFixed(2).padStart(7, '0'))),
        port,
        '127.0.0.1',
      );
      gateway.send(BUS_HEADING, port, '127.0.0.1');
    };
    timers.push(setInterval(send, 100));
    const compass = region(page, /^Compass on udp/);
    await button(compass, 'Monitor').click();
    await expect(compass.getByRole('row', { name: /NMEA 2000 127250/ })).toContainText('85.199');

    await field('Network source').selectOption('NTRIP corrections');
    await field('Host').fill('127.0.0.1');
    await field('Port number').fill(String(port));
    await field('User').fill('me');
    await field('Password').fill('guess');
    await button(page, 'List the mounts').click();
    await field('Source table').selectOption('VRS');
    await button(page, 'Connect NTRIP corrections').click();
    await expect(page.getByText('refuses the user name or password')).toBeVisible();
    await expectAccessible(page);
    await field('Password').fill('s3cret');
    await button(page, 'Connect NTRIP corrections').click();
    const corrections = region(page, `ntrip://127.0.0.1:${port}/VRS`);
    await expect(corrections).toContainText(/Age[\d.]+ s.*RTK fixed.*needs your position/);
    await expect(page.locator('body')).not.toContainText('s3cret');
  } finally {
    timers.forEach(clearInterval);
    for (const peer of [receiver, gateway, caster]) peer.close();
  }
});
