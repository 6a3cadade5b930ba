import { type LinkStatus, reachesDevice } from '../../shared/contract/link.ts';
import { formatSentence } from '../../shared/decode/protocols/nmea/sentence.ts';
import { formatUtc } from '../../shared/gnss/time.ts';
import { FIX_QUALITY, type Fix } from '../../shared/model/sink.ts';
import type { Attendant, Link } from './link.ts';

const POSITION_INTERVAL_S = 10;
/** What waits for the receiver's port to be ready. Older corrections are of no use. */
const LONGEST_WAIT_S = 5;
const MOST_WAITING_BYTES = 65_536;
/** GGA's numbers, by `FIX_QUALITY`. */
const GGA_QUALITIES = [0, 6, 1, 2, 5, 4];

/** Passes a caster's corrections to the first receiver among `links`, and its position back where the mount needs it. */
export function correctionRelay(caster: Link, links: readonly Link[]): Attendant {
  let waiting: { bytes: Uint8Array; hostS: number }[] = [];
  let told = { timeS: Number.NEGATIVE_INFINITY, connection: undefined as unknown };
  let overflowedS = Number.NEGATIVE_INFINITY;
  const firstReceiver = (): Link | undefined => links.find((link) => link.role() === 'gnss' || link.role() === 'both');

  function hear(bytes: Uint8Array, hostS: number): void {
    if (waiting.reduce((sum, each) => sum + each.bytes.length, 0) < MOST_WAITING_BYTES) waiting.push({ bytes, hostS });
    tick(hostS);
  }

  function tick(nowS: number): void {
    const receiver = firstReceiver();
    waiting = waiting.filter(({ hostS }) => nowS - hostS < LONGEST_WAIT_S);
    if (receiver?.isReady && takesCorrections(receiver)) {
      for (const { bytes } of waiting.splice(0)) if (!receiver.write(bytes)) overflowedS = nowS;
    }
    const { connection } = caster;
    const isDue = connection !== told.connection || nowS - told.timeS >= POSITION_INTERVAL_S;
    const fix = receiver?.monitor.fix(nowS);
    if (!connection?.wantsPosition || !isDue || !fix) return;
    told = { timeS: nowS, connection };
    caster.send(Buffer.from(ggaOf(fix, nowS))).catch(() => {});
  }

  function status(nowS: number): Pick<LinkStatus, 'corrections' | 'advice'> {
    const receiver = firstReceiver();
    const fix = receiver?.monitor.fix(nowS);
    const sendsPosition = caster.connection?.wantsPosition ?? false;
    const fixQuality = fix ? fix.quality || FIX_QUALITY.single : FIX_QUALITY.none;
    const passedTo = receiver && takesCorrections(receiver) ? receiver.port : null;
    let advice: string | null = null;
    if (!receiver) advice = 'No receiver is connected to take the corrections.';
    else if (!passedTo)
      advice = `The corrections are recorded, and not passed on: ${receiver.port} is not the receiver's own port.`;
    else if (nowS - overflowedS < LONGEST_WAIT_S)
      advice = `${receiver.port} cannot take the corrections as fast as they come. Raise its baud rate.`;
    else if (sendsPosition && !fix) advice = 'The mount needs your position, and the receiver has no fix.';
    return { corrections: { passedTo, fixQuality, sendsPosition }, advice };
  }

  return { hear, tick, status };
}

function takesCorrections({ settings, monitor }: Link): boolean {
  return reachesDevice({ settings, protocols: [...monitor.probe.protocols] });
}

/** The height is above the ellipsoid, so the geoid's separation is given as zero. */
function ggaOf({ latDeg, lonDeg, heightM, quality, satellites, hdop }: Fix, nowS: number): string {
  const angle = (deg: number, digits: number, sides: string): string => {
    const minutesE5 = Math.round(Math.abs(deg) * 60e5);
    const text = (Math.floor(minutesE5 / 60e5) * 100 + (minutesE5 % 60e5) / 1e5).toFixed(5);
    return `${text.padStart(digits + 8, '0')},${sides[Number(deg < 0)]}`;
  };
  const time = `${formatUtc(nowS).slice(11, 19).replaceAll(':', '')}.00`;
  const state = `${GGA_QUALITIES[quality] ?? 1},${String(satellites || 12).padStart(2, '0')},${(hdop || 1).toFixed(1)}`;
  return formatSentence(
    `GPGGA,${time},${angle(latDeg, 2, 'NS')},${angle(lonDeg, 3, 'EW')},${state},${(heightM || 0).toFixed(1)},M,0.0,M,,`,
  );
}
