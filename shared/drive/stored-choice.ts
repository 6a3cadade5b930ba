import { UserError } from '../text/user-error.ts';
import type { Choice } from './sources/devices.ts';

/** A name that the user types must exist. One that a recording has kept gives way to the default, so that it opens. */
export function chooseOrFallBack<Kind>(
  wanted: string | undefined,
  stored: (string | undefined)[],
  choose: (wanted: string | undefined) => Choice<Kind>,
): Choice<Kind> {
  try {
    return choose(wanted);
  } catch (error) {
    if (!(error instanceof UserError && stored.includes(wanted))) throw error;
    const choice = choose(undefined);
    const warning = `"${wanted}" was chosen for this recording, and is not in it. "${choice.device?.name}" is used instead.`;
    return { ...choice, warnings: [warning, ...choice.warnings] };
  }
}
