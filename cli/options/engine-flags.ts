import { setFlagsFromString } from 'node:v8';

/** Only a command may tune V8. The defaults come back at the end, since bytecode is cached only under them. */
export function tuneEngine(flags: string, defaults: string): void {
  // Other versions have other defaults: Node 22 has no second optimising compiler to fall back on.
  if (!process.versions.node.startsWith('24.')) return;
  setFlagsFromString(flags);
  process.prependOnceListener('exit', () => setFlagsFromString(defaults));
}
