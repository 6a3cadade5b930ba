import { viewOf } from '../log/byte-cursor.ts';
import type { LogRecords } from '../log/log-records.ts';
import { MESSAGES } from './messages.ts';
import type { Packet } from './packet.ts';
import { Vehicle } from './vehicle.ts';

/** A faulty peer can invent senders without end. */
const MOST_SENDERS = 256;
/** System 1, component 1: an autopilot as it leaves the factory. */
const USUAL_SENDER = 0x0101;

/** Turns the packets of a log, or of the link with this label, into records, and keeps each sender's apart. */
export function telemetryReader(records: LogRecords, linkLabel?: string): (packet: Packet, stampS: number) => void {
  const [{ sink }, label, isLink] = [records, linkLabel ?? '', linkLabel !== undefined];
  const vehicles = new Map<number, Vehicle>();
  /** Version 2 drops the zeros at the end of a payload, and version 1 has no extensions. */
  const padded = new Uint8Array(256);
  const view = viewOf(padded);
  /** Whose sources have the plain names. On a link that cannot be the first to speak, as a recording may begin later. */
  let plainSender = isLink ? USUAL_SENDER : undefined;
  return ({ id, sender, payload }, stampS) => {
    const message = MESSAGES.get(id);
    if (!message || (vehicles.size === MOST_SENDERS && !vehicles.has(sender))) return sink.ignored(`MAVLink ${id}`);
    sink.read(`MAVLink ${message.name}`);
    const vehicle = vehicles.get(sender) ?? new Vehicle(`${sender >> 8}${label}`, records, isLink);
    vehicles.set(sender, vehicle);
    vehicle.stampS = stampS;
    if (!message.namesNoDevice) plainSender ??= sender;
    const name = message.name + (sender === plainSender ? '' : ` from ${sender >> 8}.${sender & 0xff}`) + label;
    if (!vehicle.sent.has(name)) sink.vehicle({ id: vehicle.id, sources: [name, `${name} yaw`] });
    vehicle.sent.add(name);
    padded.fill(0).set(payload);
    message.read(view, name, vehicle, records);
  };
}
