import { computed } from '@preact/signals';
import { z } from 'zod';
import { testDefinitionSchema } from '../../../shared/analysis/types/test-definition.ts';
import { profileSchema } from '../../../shared/compass/profile/profile.ts';
import { preference } from '../../preferences/preference.ts';
import { recordingId } from './session.ts';

const copiesSchema = z.object({
  recordingId: z.string(),
  profile: profileSchema.nullable(),
  test: testDefinitionSchema.nullable(),
});
type Copies = z.infer<typeof copiesSchema>;

export const recordedCopies = preference('recordedWith', copiesSchema.nullable(), null);

/** The running recording's own profile and test, which no change to the lists of them reaches. */
export const recordedWith = computed(() =>
  recordedCopies.value?.recordingId === recordingId.value ? recordedCopies.value : null,
);

/** For what the user chooses while recording. */
export function recordWith(changes: Partial<Copies>): void {
  if (recordedWith.value) recordedCopies.value = { ...recordedWith.value, ...changes };
}
