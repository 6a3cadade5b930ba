import { join } from 'node:path';
import { app, protocol, session } from 'electron';
import { CONTENT_POLICY } from '../../shared/contract/content-policy.ts';
import { readPageFiles } from '../serve/page-files.ts';

const SCHEME = 'azimuth';
export const PAGE_ORIGIN = `${SCHEME}://app`;

/** Must run before the app is ready. The page gets an origin of its own, since `file:` may read the disk. */
export function declarePageScheme(): void {
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }]);
}

export function servePage(): void {
  const files = readPageFiles(join(app.getAppPath(), 'out', 'renderer'));
  protocol.handle(SCHEME, (request) => {
    const file = files.get(new URL(request.url).pathname);
    if (!file) return new Response(null, { status: 404 });
    const headers = { 'Content-Type': file.type, 'Content-Security-Policy': CONTENT_POLICY };
    return new Response(new Uint8Array(file.bytes), { headers });
  });
}

/** The page may copy text. It gets no other permission, no other page and no network. */
export function confinePage(): void {
  const isGranted = (permission: string): boolean => permission === 'clipboard-sanitized-write';
  session.defaultSession.setPermissionRequestHandler((_contents, permission, answer) => answer(isGranted(permission)));
  session.defaultSession.setPermissionCheckHandler((_contents, permission) => isGranted(permission));
  // The spell checker would download its dictionaries.
  session.defaultSession.setSpellCheckerEnabled(false);
  app.on('web-contents-created', (_event, contents) => {
    contents.on('will-navigate', (event) => event.preventDefault());
    contents.on('will-attach-webview', (event) => event.preventDefault());
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
  });
}
