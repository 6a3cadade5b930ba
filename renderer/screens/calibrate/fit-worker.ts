import { analyzeTrack } from '../../../shared/analysis/analyze-track.ts';
import type { FitQuestion } from './background-fit.ts';
import { outcomeOf } from './outcome.ts';

addEventListener('message', ({ data: { captured, settings } }: MessageEvent<FitQuestion>) => {
  postMessage(outcomeOf(() => analyzeTrack(captured, settings)));
});
