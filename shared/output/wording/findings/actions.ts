import type { Action } from '../../../analysis/types/finding.ts';
import { axesText, speedText } from '../figures.ts';
import { signedText } from '../numbers.ts';
import { type Style, timeText } from '../phrases.ts';

/** The label of its button, and the flags that do the same. */
function actionWords(action: Action, style: Style): [label: string, flags: string] {
  switch (action.type) {
    case 'shift-compass':
      return [`Shift the compass by ${signedText(action.offsetS, 1, ' s')}`, `--compass-offset=${action.offsetS}`];
    case 'calibrate':
      return ['Calibrate', '--refine --save-profile FILE.json'];
    case 'drop-profile':
      return ['Use no profile', '--no-profile'];
    case 'set-bias':
      return ["Use this drive's bias", `--bias=${action.biasDeg}`];
    case 'set-declination': {
      const { declinationDeg: deg } = action;
      return [deg === 0 ? 'Add no declination' : `Add ${signedText(deg, 1)}`, `--declination=${deg}`];
    }
    case 'set-axes':
      return [`Use ${axesText(action.axes)}`, `--axes=${action.axes.forward},${action.axes.down}`];
    case 'keep-span':
      return [
        `Analyse ${timeText(action.fromS, style)} to ${timeText(action.toS, style)}`,
        `--include ${spanFlag(Math.ceil(action.fromS), Math.floor(action.toS))}`,
      ];
    case 'leave-out-span':
      return [
        `Leave out ${timeText(action.fromS, style)} to ${timeText(action.toS, style)}`,
        `--exclude ${spanFlag(Math.floor(action.fromS), Math.ceil(action.toS))}`,
      ];
    case 'exclude-disturbed':
      return ['Leave out disturbances', '--exclude-disturbed'];
    case 'exclude-reversing':
      return ['Leave out reversing', '--exclude-reversing'];
    case 'set-min-speed':
      return [`Compare from ${speedText(action.speedMps, style.unit)}`, `--min-speed ${action.speedMps}`];
    case 'set-max-turn-rate':
      return [`Leave out turns over ${action.rateDegps}°/s`, `--max-turn-rate ${action.rateDegps}`];
  }
}

export function actionLabel(action: Action, style: Style = { unit: 'mps' }): string {
  return actionWords(action, style)[0];
}

export function actionFlags(action: Action): string {
  return actionWords(action, { unit: 'mps' })[1];
}

/** The flags take no span that is empty, or that starts before the drive. */
function spanFlag(fromS: number, toS: number): string {
  const startS = Math.max(0, fromS);
  return `${startS}:${Math.max(toS, startS + 1)}`;
}
