import type { Command } from 'commander';
import { listMounts } from '../../electron/links/ntrip-connection.ts';
import { listDevices } from '../../electron/links/port-list.ts';
import type { Mount } from '../../shared/contract/link.ts';
import { parseAddress } from '../../shared/contract/link-schemes.ts';
import { oneLine } from '../../shared/text/markup.ts';
import { casterAddress } from '../options/port-options.ts';

const HEADINGS = ['Port', 'Maker', 'Serial number', 'USB id'];

export function define(command: Command): void {
  command
    .description('list the serial ports, without opening any')
    .option('--json', 'print a JSON array')
    .option('--ntrip <ADDRESS>', "list a caster's mounts instead: ntrip://HOST:PORT")
    .action(async ({ json, ntrip }: { json?: boolean; ntrip?: string }) => {
      if (ntrip) return printMounts(await listMounts(parseAddress(casterAddress(ntrip))), json);
      const devices = await listDevices();
      if (json) process.stdout.write(`${JSON.stringify(devices, null, 2)}\n`);
      else if (devices.length === 0)
        process.stdout.write('No serial ports were found. Plug a device in and try again.\n');
      else {
        const rows = devices.map(({ path, manufacturer, serialNumber, vendorId, productId }) =>
          [path, manufacturer, serialNumber, vendorId && `${vendorId}:${productId}`].map((cell) => cell ?? '-'),
        );
        printColumns([HEADINGS, ...rows]);
      }
    });
}

function printMounts(mounts: Mount[], json = false): void {
  const rows = mounts.map(({ name, place, format, latDeg, lonDeg, needsPosition }) => [
    ...[name, place, format],
    ...[latDeg, lonDeg].map((deg) => (Number.isNaN(deg) ? '-' : deg.toFixed(2))),
    needsPosition ? 'yes' : 'no',
  ]);
  if (json) process.stdout.write(`${JSON.stringify(mounts, null, 2)}\n`);
  else printColumns([['Mount', 'Place', 'Format', 'Latitude', 'Longitude', 'Needs your position'], ...rows]);
}

function printColumns(rows: string[][]): void {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  for (const row of rows)
    process.stdout.write(
      `${row
        .map((cell, column) => oneLine(cell).padEnd(widths[column]))
        .join('  ')
        .trimEnd()}\n`,
    );
}
