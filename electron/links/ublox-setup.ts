import { setTimeout as sleep } from 'node:timers/promises';
import { BAUD_RATES } from '../../shared/contract/link.ts';
import type { UbloxResult } from '../../shared/contract/session.ts';
import { ubxFrame } from '../../shared/decode/protocols/ubx/frame.ts';
import { UserError } from '../../shared/text/user-error.ts';
import type { Link } from './link.ts';
import { measureTraffic, type Traffic } from './ublox-traffic.ts';

const CFG = { class: 0x06, msg: 0x01, rate: 0x08, valset: 0x8a };
const ACK = { class: 0x05, refused: 0x00, accepted: 0x01 };
const RXM = { class: 0x02, rawx: 0x15, sfrbx: 0x13, raw: 0x10, sfrb: 0x11 };
const RAM_LAYER = 0x01;
const GPS_TIME = 1;
/** The key of a message's rate on USB lies this far after that on UART1. */
const USB_KEY_OFFSET = 2;
const KEYS = { rateMeas: 0x30210001, rateNav: 0x30210002, rawx: 0x209102a5, sfrbx: 0x20910232 };
/** A receiver answers within a second, but its answer may queue behind other output. */
const REPLY_MS = 3000;

/** To hear one whole epoch of a receiver that sends one a second. */
const LISTEN = { longestMs: 2500, stepMs: 100 };

/** The receiver answered no, so asking again is of no use. */
class RefusalError extends UserError {}

/**
 * Asks for raw measurements and navigation frames at a rate. That rate would speed up the satellite messages too, so
 * those that the receiver sends are slowed to about one a second. Nothing is saved: a power cycle undoes it.
 */
export async function configureUblox(link: Link, rateHz: number): Promise<UbloxResult> {
  const periodMs = Math.round(1000 / rateHz);
  const traffic = await listen(link);
  const everyNth = Math.ceil(rateHz);
  let warnings = baudWarnings(link, rateHz, traffic.neededBaud(rateHz, rateHz / everyNth));
  const ask = (id: number, payload: number[]): Promise<boolean> => command(link, id, payload, warnings);
  const enable = (id: number): Promise<boolean> => ask(CFG.msg, [RXM.class, id, 1]);
  const set = (size: number, ...items: [key: number, value: number][]): Promise<boolean> => {
    const values = items.flatMap(([key, value]) => [...bytesOf(key, 4), ...bytesOf(value, size)]);
    return ask(CFG.valset, [0, RAM_LAYER, 0, 0, ...values]);
  };
  const onThisPort = (uartKey: number): number => uartKey + (isNativeUsb(link) ? USB_KEY_OFFSET : 0);

  // CFG-MSG comes first because it acts on whichever port we are on. The newest receivers have only CFG-VALSET.
  const frames = (await enable(RXM.rawx)) ? RXM.sfrbx : (await enable(RXM.raw)) ? RXM.sfrb : undefined;
  if (!frames && !(await set(1, [onThisPort(KEYS.rawx), 1], [onThisPort(KEYS.sfrbx), 1]))) {
    throw new RefusalError(
      `The receiver on ${link.port} refused to send raw measurements. Only some models can, such as the M8T, M8P, F9P and F9T. Its own velocity is used instead.`,
    );
  }
  for (const { message, uartKey } of traffic.satelliteMessages) {
    const isSlowed = await (frames ? ask(CFG.msg, [...message, everyNth]) : set(1, [onThisPort(uartKey), everyNth]));
    if (!isSlowed) warnings = baudWarnings(link, rateHz, traffic.neededBaud(rateHz, rateHz));
  }
  if (frames && !(await enable(frames)))
    warnings.push('The receiver refused to send navigation frames. Add a navigation file to the recording.');
  const rate = [periodMs, 1, GPS_TIME].flatMap((value) => bytesOf(value, 2));
  if (await (frames ? ask(CFG.rate, rate) : set(2, [KEYS.rateMeas, periodMs], [KEYS.rateNav, 1])))
    return { method: frames ? 'CFG-MSG' : 'CFG-VALSET', warnings };
  throw new RefusalError(
    `The receiver on ${link.port} now sends raw measurements, but refused ${rateHz} Hz. Choose a lower rate.`,
  );
}

async function listen({ monitor }: Link): Promise<Traffic> {
  for (let waitedMs = 0; ; waitedMs += LISTEN.stepMs) {
    const traffic = measureTraffic(monitor.tail.bytes());
    if (traffic.epochs > 0 || monitor.tail.totalBytes === 0 || waitedMs >= LISTEN.longestMs) return traffic;
    await sleep(LISTEN.stepMs, undefined, { ref: false });
  }
}

/** Whether the receiver accepted it. */
async function command(link: Link, id: number, payload: number[], warnings: string[]): Promise<boolean> {
  const answer = (ackId: number): Buffer => Buffer.from(ubxFrame(ACK.class, ackId, Uint8Array.of(CFG.class, id)));
  const [accepted, refused] = [answer(ACK.accepted), answer(ACK.refused)];
  const { promise, resolve, reject } = Promise.withResolvers<boolean>();
  let heard = Buffer.alloc(0);
  if (link.onReply) throw new UserError(`The receiver on ${link.port} is being set up already. Wait for that to end.`);
  link.onReply = (bytes): void => {
    heard = Buffer.concat([heard.subarray(-accepted.length), bytes]);
    if (heard.includes(accepted)) resolve(true);
    else if (heard.includes(refused)) resolve(false);
  };
  const remedy = ['Check that it is a u-blox, and that its RX pin is wired.', ...warnings].join(' ');
  const timer = setTimeout(
    reject,
    REPLY_MS,
    new UserError(`The receiver on ${link.port} did not acknowledge. ${remedy}`),
  );
  link.send(ubxFrame(CFG.class, id, Uint8Array.from(payload))).catch(reject);
  return promise.finally(() => {
    clearTimeout(timer);
    link.onReply = undefined;
  });
}

function baudWarnings(link: Link, rateHz: number, needed: number): string[] {
  if (link.scheme || isNativeUsb(link) || link.baud >= needed) return [];
  const enough = Math.min(...BAUD_RATES.filter((baud) => baud >= needed));
  const remedy = Number.isFinite(enough) ? `Set the receiver to ${enough} baud, choose` : 'Choose';
  return [
    `${link.baud} baud is too low for raw measurements at ${rateHz} Hz, which need about ${Math.round(needed / 1000)},000: epochs get lost. ${remedy} a lower rate, or use its USB port.`,
  ];
}

/** The receiver's own USB port, on which the baud rate means nothing. */
function isNativeUsb({ device }: Link): boolean {
  return device?.vendorId === '1546' && device.productId?.startsWith('01a') === true;
}

/** Little-endian. */
function bytesOf(value: number, size: number): number[] {
  return Array.from({ length: size }, (_, index) => (value >>> (8 * index)) & 0xff);
}

/** A receiver that sends no raw epoch for this long has been reset. Each try in vain doubles it, up to the longest. */
const PATIENCE_S = { first: 3, longest: 60 };

export interface RawKeeper {
  send(): Promise<UbloxResult>;
  /** A few times a second. What goes wrong becomes the link's advice. */
  tick(): void;
}

/** Keeps a u-blox sending raw measurements. Its set-up lives in RAM, and is gone after every replug or reset. */
export function keepRaw(link: Link, rateHz: number): RawKeeper {
  /** The link's counts when the set-up was last sent, and when a raw epoch was last heard. */
  const sent = { reconnects: Number.NaN, rawEpochs: 0 };
  let heard = { rawEpochs: 0, timeS: Number.NaN };
  let patienceS = PATIENCE_S.first;
  let state: 'idle' | 'sending' | 'refused' = 'idle';

  async function send(): Promise<UbloxResult> {
    sent.reconnects = link.status().reconnects;
    state = 'sending';
    try {
      const result = await configureUblox(link, rateHz);
      link.raw = { rateHz, advice: result.warnings.join(' ') || null };
      state = 'idle';
      return result;
    } catch (error) {
      state = error instanceof RefusalError ? 'refused' : 'idle';
      throw error;
    } finally {
      heard.timeS = link.nowS();
    }
  }

  function tick(): void {
    const { rawEpochs } = link.monitor.probe;
    if (rawEpochs !== heard.rawEpochs) heard = { rawEpochs, timeS: link.nowS() };
    if (state === 'sending' || link.onReply) return;
    const { health, reconnects } = link.status();
    if (health === 'unplugged' || health === 'detecting' || health === 'garbage') return;
    const isNew = reconnects !== sent.reconnects;
    if (!isNew && (state === 'refused' || link.nowS() - heard.timeS < patienceS)) return;
    patienceS = isNew || rawEpochs !== sent.rawEpochs ? PATIENCE_S.first : Math.min(2 * patienceS, PATIENCE_S.longest);
    sent.rawEpochs = rawEpochs;
    send().catch((error: Error) => {
      link.raw = { rateHz, advice: error.message };
    });
  }

  return { send, tick };
}
