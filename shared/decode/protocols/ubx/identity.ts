import type { DeviceIdentity } from '../../../model/sink.ts';
import { paddedText } from '../framing/field-layout.ts';

type Facts = Omit<DeviceIdentity, 'name'>;

const LINE_BYTES = 30;
const EXTENSIONS_AT = 40;
const UNIQUE_ID_AT = 4;

/** MON-VER: the software's version, and lines such as `MOD=ZED-F9P`. Empty when it is only the question. */
export function versionLines(payload: DataView): string[] {
  const lines = [paddedText(payload, 0, LINE_BYTES)];
  for (let at = EXTENSIONS_AT; at < payload.byteLength; at += LINE_BYTES)
    lines.push(paddedText(payload, at, LINE_BYTES));
  return lines.filter((line) => line !== '');
}

/** Gathers what a u-blox says of itself, line by line: MON-VER and the TXT sentences at start-up have the same lines. */
export class UbloxIdentity {
  private namedFirmware = false;

  read(line: string): Facts | undefined {
    const [, key, value] = /^(MOD|FWVER)[= ](.+)/.exec(line) ?? [];
    if (key === 'MOD') return { model: `u-blox ${value.trim()}` };
    this.namedFirmware ||= key === 'FWVER';
    if (key) return { firmware: value.trim() };
    // Older receivers give only the version of their core.
    const isCore = /^((ROM|EXT) CORE|\d\.\d\d \()/.test(line);
    return isCore && !this.namedFirmware ? { firmware: line.replace(/\s+/g, ' ').trim() } : undefined;
  }
}

/** SEC-UNIQID: the chip's id, which is all the serial number that a u-blox has. */
export function uniqueId(payload: DataView): string {
  let id = '';
  for (let at = UNIQUE_ID_AT; at < payload.byteLength; at++) id += payload.getUint8(at).toString(16).padStart(2, '0');
  return id.toUpperCase();
}
