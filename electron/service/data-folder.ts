import { homedir } from 'node:os';
import { join, resolve } from 'node:path';

/** Where recordings and profiles are kept, for the desktop app and `azimuth serve` alike. AZIMUTH_DATA overrides it. */
export function defaultDataFolder(): string {
  const { AZIMUTH_DATA, LOCALAPPDATA, XDG_DATA_HOME } = process.env;
  if (AZIMUTH_DATA) return resolve(AZIMUTH_DATA);
  // Not the roaming profile: recordings are large, and SQLite's write-ahead log needs a local disk.
  if (process.platform === 'win32')
    return join(LOCALAPPDATA || join(homedir(), 'AppData', 'Local'), 'Azimuth Workstation');
  if (process.platform === 'darwin')
    return join(homedir(), 'Library', 'Application Support', 'Azimuth Workstation', 'Data');
  return join(XDG_DATA_HOME || join(homedir(), '.local', 'share'), 'azimuth-workstation');
}
