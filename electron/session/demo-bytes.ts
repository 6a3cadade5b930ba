import type { Demo } from '../../shared/contract/session.ts';
import { simulateDrive } from '../../shared/simulation/simulate-drive.ts';
import type { PortStream } from '../storage/recording-format.ts';
import type { TimedBytes } from './byte-reel.ts';

const NAMES = { town: 'Simulated town drive', paper: 'Simulated field test of the paper', flight: 'Simulated flight' };
const STREAMS = { gnss: 0, compass: 1 };

/** A simulated drive that starts now. Its formats state a velocity sigma and the field, which every screen can use. */
export function demoBytes({ scenario, restS, raw }: Demo): TimedBytes {
  const startS = Math.floor(Date.now() / 1000);
  const gnssFormat = raw ? 'raw' : 'ubx';
  // As on a device that was never calibrated, so that rehearsing the circles shows a gain.
  const compass = { compassFormat: 'vectornav', ironInHeading: scenario !== 'paper' } as const;
  const simulation = simulateDrive({ scenario, restS, startUtcS: startS, gnssFormat, ...compass });
  const port = (name: string, role: PortStream['role']): PortStream => ({
    kind: 'port',
    name,
    role,
    options: { baud: null, protocol: 'auto' },
  });
  return {
    name: NAMES[scenario],
    simulated: true,
    startS,
    durationS: simulation.durationS,
    markers: [],
    streams: new Map([
      [STREAMS.gnss, port('simulated receiver', 'gnss')],
      [STREAMS.compass, port('simulated compass', 'compass')],
    ]),
    *chunks() {
      for (const { stream, timeS, bytes } of simulation.chunks()) {
        yield { stream: STREAMS[stream], bytes, elapsedS: timeS, afterBreak: false };
      }
    },
  };
}
