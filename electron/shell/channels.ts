/** All that crosses between the preload script and the main process. */
export const CHANNELS = {
  call: 'azimuth:call',
  column: 'azimuth:column',
  giveFiles: 'azimuth:give-files',
  listening: 'azimuth:listening',
  event: 'azimuth:event',
} as const;
