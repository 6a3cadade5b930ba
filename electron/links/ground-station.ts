import { viewOf } from '../../shared/decode/formats/log/byte-cursor.ts';
import { encodePacket, type Packet, packetAt } from '../../shared/decode/formats/mavlink/packet.ts';
import { MAVLINK } from '../../shared/decode/links/mavlink.ts';
import { StreamDecoder } from '../../shared/decode/protocols/stream/stream-decoder.ts';
import { TallySink } from '../../shared/model/tally.ts';
import type { Attendant, Link } from './link.ts';

/** Not system 255, whose heartbeats ArduPilot's failsafe counts: we must neither hide nor cause the loss of the pilot's. */
const OUR_ADDRESS = (254 << 8) | 190;
const HEARTBEAT = { id: 0, crcExtra: 50 };
const REQUEST_DATA_STREAM = { id: 66, crcExtra: 148 };
const COMMAND_LONG = { id: 76, crcExtra: 152 };
const COMMAND_ACK = 77;
const SET_MESSAGE_INTERVAL = 511;
const AUTOPILOT = { ardupilot: 3, none: 8 };
/** Of type GCS, with no autopilot, active, in the format's version 3. */
const OUR_HEARTBEAT = Uint8Array.of(0, 0, 0, 0, 6, AUTOPILOT.none, 0, 4, 3);
/** Each request in vain doubles the wait, since a vehicle may lack a sensor, or the radio the room. */
const PATIENCE_S = { first: 3, longest: 120 };
const ENOUGH_SHARE = 0.7;
const MOST_VEHICLES = 32;

/** About 2 kB a second, which a 57,600-baud radio carries. `stream` is ArduPilot's group of the message. */
const NEEDS = [
  { name: 'GPS_RAW_INT', id: 24, rateHz: 5, stream: 2 },
  { name: 'ATTITUDE', id: 30, rateHz: 10, stream: 10 },
  { name: 'RAW_IMU', id: 27, rateHz: 10, stream: 1, ofArduPilot: true },
  { name: 'SCALED_IMU2', id: 116, rateHz: 5, ofArduPilot: true },
  { name: 'SCALED_IMU3', id: 129, rateHz: 5, ofArduPilot: true },
  { name: 'HIGHRES_IMU', id: 105, rateHz: 10, ofArduPilot: false },
];

interface FlightController {
  isArduPilot: boolean;
  takesIntervals: boolean;
  heardS: number;
  needs: { need: (typeof NEEDS)[number]; count: number; sinceS: number; patienceS: number; asked: boolean }[];
}

/** Sends a MAVLink link the heartbeat, and asks each flight controller for what comes too slowly. It sends nothing else. */
export function groundStation(link: Link): Attendant {
  const vehicles = new Map<number, FlightController>();
  let version: Packet['version'] = 2;
  let sequence = 0;
  let beatS = Number.NEGATIVE_INFINITY;

  const encode = ({ id, crcExtra }: typeof HEARTBEAT, payload: Uint8Array): Uint8Array =>
    encodePacket({ version, id, sender: OUR_ADDRESS, payload }, sequence++, crcExtra);
  /** A failed write needs no handling: the read side reports the loss. */
  const ask = (packet: Uint8Array): void => void link.send(packet).catch(() => {});

  function tick(nowS: number): void {
    if (nowS - beatS < 0.95) return;
    beatS = nowS;
    link.write(encode(HEARTBEAT, OUR_HEARTBEAT));
    for (const [address, vehicle] of vehicles) {
      // It is asked afresh when it returns, as after a reboot.
      if (nowS - vehicle.heardS > 5) vehicles.delete(address);
      else askForRates(address, vehicle, nowS);
    }
  }

  function read(frame: Uint8Array, hostS: number): void {
    const { id, sender, payload, ...header } = packetAt(frame, 0) as Packet;
    if (id === HEARTBEAT.id && payload[5] !== AUTOPILOT.none) {
      version = header.version;
      const isArduPilot = payload[5] === AUTOPILOT.ardupilot;
      const needs = NEEDS.filter(({ ofArduPilot = isArduPilot }) => ofArduPilot === isArduPilot);
      if (!vehicles.has(sender) && vehicles.size < MOST_VEHICLES) {
        // A first look, so that a rate which is higher already is not lowered.
        const watched = needs.map((need) => ({ need, count: 0, sinceS: hostS, patienceS: 0.8, asked: false }));
        vehicles.set(sender, { isArduPilot, takesIntervals: false, heardS: hostS, needs: watched });
      }
    }
    const vehicle = vehicles.get(sender);
    if (!vehicle) return;
    vehicle.heardS = hostS;
    if (id === COMMAND_ACK && payload[0] + 256 * payload[1] === SET_MESSAGE_INTERVAL)
      vehicle.takesIntervals ||= !payload[2];
    for (const each of vehicle.needs) if (each.need.id === id) each.count++;
  }

  function askForRates(address: number, vehicle: FlightController, nowS: number): void {
    const target = [address >> 8, address & 0xff];
    for (const each of vehicle.needs.filter(({ sinceS, patienceS }) => nowS - sinceS >= patienceS)) {
      const { id, rateHz, stream } = each.need;
      const isSlow = each.count < ENOUGH_SHARE * rateHz * (nowS - each.sinceS);
      if (isSlow) {
        const command = new Uint8Array(33);
        viewOf(command).setFloat32(0, id, true);
        viewOf(command).setFloat32(4, 1e6 / rateHz, true);
        command.set([SET_MESSAGE_INTERVAL & 0xff, SET_MESSAGE_INTERVAL >> 8, ...target], 28);
        ask(encode(COMMAND_LONG, command));
        // ArduPilot before 4.0 knows only its groups.
        if (each.asked && stream && vehicle.isArduPilot && !vehicle.takesIntervals)
          ask(encode(REQUEST_DATA_STREAM, Uint8Array.of(rateHz, 0, ...target, stream, 1)));
      }
      const patienceS = isSlow && each.asked ? Math.min(2 * each.patienceS, PATIENCE_S.longest) : PATIENCE_S.first;
      Object.assign(each, { count: 0, sinceS: nowS, patienceS, asked: isSlow });
    }
  }

  const frames = { ...MAVLINK, createReader: () => ({ read, finish() {} }) };
  const decoder = new StreamDecoder(new TallySink(), { protocol: 'mavlink' }, [{ id: 'mavlink', label: '', frames }]);
  return { hear: (bytes, hostS) => decoder.push(bytes, hostS), tick };
}
