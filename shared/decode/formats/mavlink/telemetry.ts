import { viewOf } from '../log/byte-cursor.ts';
import type { LogRecords } from '../log/log-records.ts';
import { MESSAGES } from './messages.ts';
import type { Packet } from './packet.ts';
import { Vehicle, type VehicleClock } from './vehicle.ts';

/** A faulty peer can invent senders without end. */
const MOST_SENDERS = 256;
/** System 1, component 1: an autopilot as it leaves the factory. */
const USUAL_SENDER = 0x0101;

/** Turns the packets of a log or a link into records, and keeps each sender's apart. */
export class Telemetry {
  private readonly records: LogRecords;
  private readonly link: { label: string; createClock(): VehicleClock } | undefined;
  private readonly vehicles = new Map<number, Vehicle>();
  /** Version 2 drops the zeros at the end of a payload, and version 1 has no extensions. */
  private readonly payload = new Uint8Array(256);
  private readonly view = viewOf(this.payload);
  /** Whose sources have the plain names. On a link that cannot be the first to speak, as a recording may begin later. */
  private plainSender: number | undefined;

  constructor(records: LogRecords, link?: Telemetry['link']) {
    this.records = records;
    this.link = link;
    this.plainSender = link && USUAL_SENDER;
  }

  read({ id, sender, payload }: Packet, stampS: number): void {
    const { records, vehicles, link } = this;
    const message = MESSAGES.get(id);
    if (!message || (vehicles.size === MOST_SENDERS && !vehicles.has(sender))) {
      records.sink.ignored(`MAVLink ${id}`);
      return;
    }
    records.sink.read(`MAVLink ${message.name}`);
    const label = link?.label ?? '';
    const vehicle = vehicles.get(sender) ?? new Vehicle(`${sender >> 8}${label}`, records.sink, link?.createClock());
    vehicles.set(sender, vehicle);
    vehicle.stampS = stampS;
    if (!message.namesNoDevice) this.plainSender ??= sender;
    const name = message.name + (sender === this.plainSender ? '' : ` from ${sender >> 8}.${sender & 0xff}`) + label;
    if (!vehicle.sent.has(name)) records.sink.vehicle({ id: vehicle.id, sources: [name, `${name} yaw`] });
    vehicle.sent.add(name);
    this.payload.fill(0).set(payload);
    message.read(this.view, name, vehicle, records);
  }

  finish(): void {
    for (const { leveller } of this.vehicles.values()) leveller.flush();
    this.records.finish();
  }
}
