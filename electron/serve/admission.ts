import { timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';

/** Any port, because an SSH tunnel may use another one at its near end. A name that an outsider controls never passes. */
const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d{1,5})?$/i;

export type Admission = { admitted: true; path: string } | { admitted: false; reason: string };

/**
 * The token is the first segment of every path. A cookie would also be sent to every other server on this host,
 * whatever its port. An admitted request's `path` is what follows the token.
 */
export function admit(request: IncomingMessage, token: string): Admission {
  const { host = '', origin } = request.headers;
  if (!LOOPBACK_HOST.test(host))
    return { admitted: false, reason: 'This server answers only as 127.0.0.1 or localhost.' };
  // A browser leaves the origin out only when it reads from the page's own server or navigates.
  const needsOrigin = request.method !== 'GET' || request.headers.upgrade !== undefined;
  if (origin === undefined ? needsOrigin : origin !== `http://${host}`) {
    return { admitted: false, reason: 'This server answers only its own page.' };
  }
  const [target] = (request.url ?? '').split('?');
  const given = Buffer.from(target.split('/')[1] ?? '');
  if (given.length !== token.length || !timingSafeEqual(given, Buffer.from(token))) {
    return {
      admitted: false,
      reason: 'Open the whole address that `azimuth serve` printed. It changes at every start.',
    };
  }
  return { admitted: true, path: target.slice(1 + token.length) };
}
