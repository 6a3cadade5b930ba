import type { Command } from 'commander';
import { listMounts } from '../../electron/links/ntrip-connection.ts';
import { listDevices, type SerialDevice } from '../../electron/links/port-list.ts';
import type { Mount } from '../../shared/contract/link.ts';
import { parseAddress } from '../../shared/contract/link-schemes.ts';
import { casterAddress } from '../options/port-options.ts';
import { printJson, printSections, textTable } from '../output/text-table.ts';

const DEVICE_HEAD = ['Port', 'Maker', 'Serial number', 'USB id'];
const MOUNT_HEAD = ['Mount', 'Place', 'Format', 'Latitude', 'Longitude', 'Needs your position'];

export function define(command: Command): void {
  command
    .description('list the serial ports, without opening any')
    .option('--json', 'print a JSON array')
    .option('--ntrip <ADDRESS>', "list a caster's mounts instead: ntrip://HOST:PORT")
    .action(async ({ json, ntrip }: { json?: boolean; ntrip?: string }) => {
      const found = await (ntrip ? listMounts(parseAddress(casterAddress(ntrip))) : listDevices());
      if (json) return printJson(found);
      if (!ntrip && found.length === 0)
        return printSections(['No serial ports were found. Plug a device in and try again.']);
      const rows = found.map((each) => ('path' in each ? deviceRow(each) : mountRow(each)));
      printSections([textTable([ntrip ? MOUNT_HEAD : DEVICE_HEAD, ...rows], Number.POSITIVE_INFINITY)]);
    });
}

function deviceRow({ path, manufacturer, serialNumber, vendorId, productId }: SerialDevice): string[] {
  return [path, manufacturer, serialNumber, vendorId && `${vendorId}:${productId}`].map((cell) => cell ?? '-');
}

function mountRow({ name, place, format, latDeg, lonDeg, needsPosition }: Mount): string[] {
  const position = [latDeg, lonDeg].map((deg) => (Number.isNaN(deg) ? '-' : deg.toFixed(2)));
  return [name, place, format, ...position, needsPosition ? 'yes' : 'no'];
}
