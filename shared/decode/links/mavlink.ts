import { LogRecords } from '../formats/log/log-records.ts';
import { MESSAGES } from '../formats/mavlink/messages.ts';
import { crcExtraOf, measurePacket, type Packet, packetAt, SYNC } from '../formats/mavlink/packet.ts';
import { telemetryReader } from '../formats/mavlink/telemetry.ts';
import type { BinaryProtocol } from '../protocols/framing/binary-protocol.ts';

const MOST_CANDIDATES = 1000;

export const MAVLINK: BinaryProtocol = {
  name: 'MAVLink',
  syncBytes: Object.values(SYNC),
  fillsLink: true,
  measure: measurePacket,
  createReader(sink, _receivers, label) {
    const records = new LogRecords(`MAVLink${label}`, sink);
    const readPacket = telemetryReader(records, label);
    const senders = new Set<number>();
    const candidates = new Set<string>();
    return {
      // Noise passes for an unknown message once in 256 tries, so its sender must be known, or it must come again
      // on a link where another's is.
      accepts(frame) {
        const packet = packetAt(frame, 0) as Packet;
        if (senders.has(packet.sender)) return true;
        const signature = `${packet.sender} ${packet.id} ${crcExtraOf(packet)}`;
        if (MESSAGES.has(packet.id) || (senders.size > 0 && candidates.has(signature))) senders.add(packet.sender);
        else if (candidates.add(signature).size > MOST_CANDIDATES) candidates.clear();
        return senders.has(packet.sender);
      },
      read: (frame, hostS) => readPacket(packetAt(frame, 0) as Packet, hostS),
      finish: () => records.finish(),
    };
  },
};
