import type { Action } from '../../../shared/analysis/types/finding.ts';
import { actionLabel } from '../../../shared/output/wording/findings/actions.ts';
import { speedUnitName } from '../../preferences/speed-unit.ts';
import type { LiveComparison } from '../../state/live/live-comparison.ts';
import { currentScreen, navigate } from '../../state/navigation.ts';
import { axes } from '../../state/session/live-settings.ts';
import { chooseProfile } from '../../state/session/profile-choice.ts';
import type { Alert, Remedy } from './alert.ts';

/** Only what can be done in the car. Spans and clock shifts are for the stored recording, in Explore. */
function carryOut(action: Action): (() => unknown) | null {
  if (action.type === 'drop-profile') return () => chooseProfile(null);
  if (action.type === 'set-axes') return () => (axes.value = action.axes);
  if (action.type !== 'calibrate') return null;
  return currentScreen.value === 'calibrate' ? null : () => navigate('calibrate');
}

function remediesFor(actions: Action[]): Remedy[] {
  return actions.flatMap((action) => {
    const run = carryOut(action);
    return run ? [{ label: actionLabel(action, { unit: speedUnitName.value }), run }] : [];
  });
}

/** `afresh` is offered for every fault: once it is put right, what came before should no longer count. */
export function faultAlerts(live: LiveComparison, afresh: Remedy): Alert[] {
  return live.sources.flatMap((source) =>
    source.faults.map(({ severity, title, message, remedy, actions }): Alert => {
      const isChosen = source === live.chosen;
      return {
        tone: severity === 'fault' && isChosen ? 'error' : 'warning',
        title: live.others.size > 0 ? `${source.name}: ${title}` : title,
        text: `${message} ${remedy}`,
        remedies: [...(isChosen ? remediesFor(actions) : []), afresh],
      };
    }),
  );
}
