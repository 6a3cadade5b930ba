import type { Method } from '../records/track.ts';

export const METHOD_LABELS: Record<Method, string> = {
  best: 'Best available',
  receiver: 'Receiver',
  doppler: 'Doppler',
  carrier: 'Carrier phase',
  position: 'Positions',
  filter: 'Kalman filter',
};
