import type { Action } from '../types/finding.ts';
import type { AnalysisSettings } from '../types/settings.ts';

/** The settings with a remedy carried out. A shift of the compass's times belongs to decoding, and is the caller's. */
export function applyAction(settings: AnalysisSettings, action: Action): AnalysisSettings {
  const { selection, spans } = settings;
  switch (action.type) {
    case 'shift-compass':
      return settings;
    case 'calibrate':
      return { ...settings, refine: true };
    case 'drop-profile':
      return { ...settings, profile: null };
    case 'set-bias':
      return { ...settings, biasDeg: action.biasDeg };
    case 'set-declination':
      return { ...settings, declinationDeg: action.declinationDeg };
    case 'set-axes':
      return { ...settings, axes: action.axes };
    case 'keep-span':
      return {
        ...settings,
        spans: [...spans.filter(({ mark }) => mark !== 'include'), { ...action.span, mark: 'include' }],
      };
    case 'leave-out-span':
      return { ...settings, spans: [...spans, { ...action.span, mark: 'exclude' }] };
    case 'exclude-disturbed':
      return { ...settings, selection: { ...selection, excludeDisturbed: true } };
    case 'exclude-reversing':
      return { ...settings, selection: { ...selection, excludeReversing: true } };
    case 'set-min-speed':
      return { ...settings, minSpeedMps: action.speedMps };
    case 'set-max-turn-rate':
      return { ...settings, selection: { ...selection, maxTurnRateDegps: action.rateDegps } };
  }
}
