import type { AnalysisSettings } from '../../../shared/comparison/settings.ts';
import type { Drive } from '../../../shared/drive/drive.ts';
import { estimateCompassOffset, type OffsetEstimate } from '../../../shared/drive/estimate-offset.ts';
import { Examiner } from './examiner.ts';
import type { Findings, Question } from './findings.ts';

export interface Tasks {
  examine(question: Question): Findings;
  estimateOffset(settings: AnalysisSettings): OffsetEstimate;
}

export type TaskReply = { value: unknown } | { problem: string };

let tasks: Tasks;

function tasksFor(drive: Drive): Tasks {
  const examiner = new Examiner(drive);
  return {
    examine: (question) => examiner.examine(question),
    estimateOffset: (settings) => estimateCompassOffset(drive, settings),
  };
}

addEventListener('message', ({ data }: MessageEvent<{ drive: Drive } | { name: keyof Tasks; args: [never] }>) => {
  if ('drive' in data) {
    tasks = tasksFor(data.drive);
    return;
  }
  try {
    postMessage({ value: tasks[data.name](...data.args) });
  } catch (error) {
    postMessage({ problem: (error as Error).message });
  }
});
