import type { Action } from '../../../analysis/types/finding.ts';
import type { SpeedUnitName } from '../../../math/series/speed-units.ts';
import { axesText, speedText } from '../figures.ts';
import { clockText, signedText } from '../numbers.ts';

/** For a button. */
export function actionLabel(action: Action, unit: SpeedUnitName = 'mps'): string {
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
      return `Analyse ${clockText(action.fromS)} to ${clockText(action.toS)}`;
    case 'leave-out-span':
      return `Leave out ${clockText(action.fromS)} to ${clockText(action.toS)}`;
    case 'exclude-disturbed':
      return 'Leave out disturbances';
    case 'exclude-reversing':
      return 'Leave out reversing';
    case 'set-min-speed':
      return `Compare from ${speedText(action.speedMps, unit)}`;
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
      return `--include ${Math.ceil(action.fromS)}:${Math.floor(action.toS)}`;
    case 'leave-out-span':
      return `--exclude ${Math.max(0, Math.floor(action.fromS))}:${Math.ceil(action.toS)}`;
    case 'exclude-disturbed':
    case 'exclude-reversing':
      return `--${action.type}`;
    case 'set-min-speed':
      return `--min-speed ${action.speedMps}`;
    case 'set-max-turn-rate':
      return `--max-turn-rate ${action.rateDegps}`;
  }
}
