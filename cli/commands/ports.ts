import type { Command } from 'commander';
import { listDevices } from '../../electron/links/port-list.ts';

const HEADINGS = ['Port', 'Maker', 'Serial number', 'USB id'];

export function define(command: Command): void {
  command
    .description('list the serial ports, without opening any')
    .option('--json', 'print a JSON array')
    .action(async ({ json }: { json?: boolean }) => {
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

function printColumns(rows: string[][]): void {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  for (const row of rows)
    process.stdout.write(
      `${row
        .map((cell, column) => cell.padEnd(widths[column]))
        .join('  ')
        .trimEnd()}\n`,
    );
}
