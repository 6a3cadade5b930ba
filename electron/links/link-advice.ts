import type { LinkRole, LinkStatus } from '../../shared/contract/link.ts';
import { schemeOf } from '../../shared/contract/link-schemes.ts';

const DEVICE_NAMES = { gnss: 'a receiver', compass: 'a compass' };

/** What to tell the user about a link that is not well. */
export function linkAdvice(status: Omit<LinkStatus, 'advice'>, detected: LinkRole | null): string | null {
  const { health, settings, baud, role, bytes, textLines } = status;
  const swapped = (role === 'gnss' && detected === 'compass') || (role === 'compass' && detected === 'gnss');
  if (swapped && (health === 'ok' || health === 'no-fix')) {
    return `It was chosen as ${DEVICE_NAMES[role]}, but sends what ${DEVICE_NAMES[detected]} does. Are the ports swapped?`;
  }
  const scheme = schemeOf(settings.port);
  switch (health) {
    case 'unplugged':
      if (scheme) return 'The server has closed the connection. It is tried again until it answers.';
      return 'The device has gone. It is reopened as soon as it returns.';
    case 'no-fix':
      return 'The receiver is understood, but has no position. Give its antenna a view of the sky.';
    case 'silent':
      if (scheme) return `${bytes > 0 ? 'No more arrives.' : 'Nothing arrives.'} ${scheme.whenSilent}`;
      if (bytes > 0) return 'The device has stopped sending. Check its power and its cable.';
      return role === 'gnss' || settings.poll !== 'none'
        ? 'Nothing arrives. Check the power, and that the TX pin of the device goes to RX.'
        : 'Nothing arrives. Check the power and the wiring. A GY-26 or HMR3000 answers only if polling is chosen.';
    case 'garbage':
      if (textLines.length > 1)
        return 'Lines of text arrive, but no heading is recognised in them. Choose the heading field.';
      if (scheme?.corrections) return 'The corrections are not RTCM 3. They are passed on as they are.';
      if (scheme)
        return 'Bytes arrive, but none are understood. Set the sender to NMEA 0183, a text form of NMEA 2000, or MAVLink.';
      if (baud !== null && settings.baud !== 'auto') {
        return `Bytes arrive, but none are understood at ${baud} baud. Choose another rate, or let it be detected.`;
      }
      return 'Bytes arrive, but none are understood. Check the protocol, the ground wire and the signal level (RS-232 or TTL).';
    default:
      return null;
  }
}
