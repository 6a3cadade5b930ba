import type { Method, RowMethod } from '../../model/track.ts';

export const METHOD_LABELS: Record<Method, string> = {
  best: 'Best available',
  receiver: 'Receiver',
  doppler: 'Doppler',
  carrier: 'Carrier phase',
  position: 'Positions',
  filter: 'Kalman filter',
  smooth: 'Smoother',
};

/** Where one row of a track came from. */
export const SOURCE_LABELS: Record<RowMethod, string> = { ...METHOD_LABELS, combined: 'Phase and Doppler' };
