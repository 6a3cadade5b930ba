import { computed } from '@preact/signals';
import type { ProfileTrial } from '../../../shared/analysis/types/analysis.ts';
import type { LinkStatus } from '../../../shared/contract/link.ts';
import { profileStatusText } from '../../../shared/output/wording/installation.ts';
import type { Tone } from '../../connection/notices.ts';
import type { LiveSource } from '../live/live-source.ts';
import { valuesNow } from '../live/values-now.ts';
import { comparison, frame, slowFrame } from './live-feed.ts';
import { activeProfile } from './profiles.ts';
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

/** Whether it is applied is known from the first sample, and whether it fits only from the drive. */
function statusFor({ analysis, heading: { model } }: LiveSource): ProfileTrial['status'] | null {
  if (!model) return null;
  if (model.profile) return analysis?.profileTrial?.status ?? 'fits';
  return model.remarks.some(({ kind }) => kind === 'profile-for-other-axes') ? 'other-axes' : 'other-heading';
}

const status = computed(() => {
  slowFrame.value;
  return comparison.value.settings.profile && statusFor(comparison.value.chosen);
});

/** One sentence for every screen, in the words of Explore and the report. */
export const profileStatus = computed((): { tone: Tone; text: string } => {
  if (!activeProfile.value) return { tone: 'idle', text: 'No calibration profile' };
  const isDoubted = activeProfile.value.doubts.length > 0;
  const applied = status.value && profileStatusText({ status: status.value });
  const text = [`Profile: ${activeProfile.value.name}`, applied, isDoubted && 'in doubt'].filter(Boolean).join(', ');
  if (isDoubted || (status.value && status.value !== 'fits')) return { tone: 'warning', text };
  return { tone: status.value ? 'good' : 'idle', text };
});
