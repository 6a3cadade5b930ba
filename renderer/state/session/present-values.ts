import { computed } from '@preact/signals';
import type { LinkStatus } from '../../../shared/contract/link.ts';
import { valuesNow } from '../live/values-now.ts';
import { comparison, frame } from './live-feed.ts';
import { session } from './session.ts';

export const presentValues = computed(() => {
  frame.value;
  return valuesNow(comparison.value, comparison.value.chosen);
});

function isWorkingReceiver({ role, health }: LinkStatus): boolean {
  return role !== 'compass' && (health === 'ok' || health === 'no-fix');
}

/** Also without a fix. */
export const receiverIsTalking = computed(() => {
  frame.value;
  return comparison.value.isFresh(comparison.value.epochs) || Boolean(session.value?.links.some(isWorkingReceiver));
});
