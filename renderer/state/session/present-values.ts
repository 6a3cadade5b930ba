import { computed } from '@preact/signals';
import { wrap180Deg } from '../../../shared/series/angles.ts';
import { comparison, frame } from './live-feed.ts';

/** The latest values. Each is NaN once its source has gone quiet: an old value is never shown as the present one. */
export const presentValues = computed(() => {
  frame.value;
  const live = comparison.value;
  const { epochs, headings, differences } = live;
  const hasEpoch = live.isFresh(epochs);
  const hasHeading = live.isFresh(headings);
  const ifFresh = (fresh: boolean, value: number): number => (fresh ? value : Number.NaN);
  const differenceDeg = wrap180Deg(differences.last('differenceDeg') - live.remainingBiasDeg);
  return {
    azimuthDeg: ifFresh(hasEpoch, epochs.last('azimuthDeg')),
    statedSigmaDeg: ifFresh(hasEpoch, epochs.last('sigmaAzimuthDeg')),
    speedMps: ifFresh(hasEpoch, epochs.last('speedMps')),
    headingDeg: ifFresh(hasHeading, headings.last('headingDeg')),
    differenceDeg: ifFresh(hasEpoch && hasHeading, differenceDeg),
  };
});
