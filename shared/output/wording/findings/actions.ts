import type { Action } from '../../../analysis/types/finding.ts';
import { axesText, speedText } from '../figures.ts';
import { signedText } from '../numbers.ts';
import type { Style } from '../phrases.ts';
import { timeText } from '../phrases.ts';

/** For a button. */
export function actionLabel(action: Action, style: Style = { unit: 'mps' }): string {
  switch (action.type) {
    case 'shift-compass':
      return `Shift the compass by ${signedText(action.offsetS, 1, ' s')}`;
    case 'calibrate':
      return 'Calibrate';
    case 'drop-profile':
      return 'Use no profile';
    case 'set-bias':
      return "Use this drive's bias";
    case 'set-declination':
      return action.declinationDeg === 0 ? 'Add no declination' : `Add ${signedText(action.declinationDeg, 1)}`;
    case 'set-axes':
      return `Use ${axesText(action.axes)}`;
    case 'keep-span':
      return `Analyse ${timeText(action.fromS, style)} to ${timeText(action.toS, style)}`;
    case 'leave-out-span':
      return `Leave out ${timeText(action.fromS, style)} to ${timeText(action.toS, style)}`;
    case 'exclude-disturbed':
      return 'Leave out disturbances';
    case 'exclude-reversing':
      return 'Leave out reversing';
    case 'set-min-speed':
      return `Compare from ${speedText(action.speedMps, style.unit)}`;
    case 'set-max-turn-rate':
      return `Leave out turns over ${action.rateDegps}°/s`;
  }
}

export function actionFlags(action: Action): string {
  switch (action.type) {
    case 'shift-compass':
      return `--compass-offset=${action.offsetS}`;
    case 'calibrate':
      return '--refine --save-profile FILE.json';
    case 'drop-profile':
      return '--no-profile';
    case 'set-bias':
      return `--bias=${action.biasDeg}`;
    case 'set-declination':
      return `--declination=${action.declinationDeg}`;
    case 'set-axes':
      return `--axes=${action.axes.forward},${action.axes.down}`;
    case 'keep-span':
      return `--include ${spanFlag(Math.ceil(action.fromS), Math.floor(action.toS))}`;
    case 'leave-out-span':
      return `--exclude ${spanFlag(Math.floor(action.fromS), Math.ceil(action.toS))}`;
    case 'exclude-disturbed':
    case 'exclude-reversing':
      return `--${action.type}`;
    case 'set-min-speed':
      return `--min-speed ${action.speedMps}`;
    case 'set-max-turn-rate':
      return `--max-turn-rate ${action.rateDegps}`;
  }
}

/** The flags take no span that is empty, or that starts before the drive. */
function spanFlag(fromS: number, toS: number): string {
  const startS = Math.max(0, fromS);
  return `${startS}:${Math.max(toS, startS + 1)}`;
}
