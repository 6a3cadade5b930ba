import { analyzeTrack } from '../../../shared/output/answer/analyze-track.ts';
import { outcomeOf } from '../../state/live/analyst/outcome.ts';
import type { FitQuestion } from './measurement.ts';

addEventListener('message', ({ data: { captured, settings } }: MessageEvent<FitQuestion>) => {
  postMessage(outcomeOf(() => analyzeTrack(captured, settings)));
});
