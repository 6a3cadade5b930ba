import type { AnalysisSettings } from '../../../../shared/analysis/types/settings.ts';
import { ColumnSender, type Packed } from '../../../../shared/contract/column-channel.ts';
import type { Drive } from '../../../../shared/model/drive.ts';
import type { Track } from '../../../../shared/model/track.ts';
import type { CompassOffset } from '../../../../shared/output/answer/compass-offset.ts';
import { estimateCompassOffset } from '../../../../shared/output/answer/compass-offset.ts';
import type { AnalysisFigures, Examination, Question } from './examination.ts';
import { Examiner } from './examiner.ts';

export interface Tasks {
  examine(question: Question): Examination;
  /** Ready before the charts are. */
  figures(question: Question): AnalysisFigures | null;
  estimateOffset(settings: AnalysisSettings): CompassOffset;
  useReference(track: Track | null): void;
}

export type TaskReply = Packed | { problem: string };

const sender = new ColumnSender();
let tasks: Tasks;

function tasksFor(drive: Drive): Tasks {
  const examiner = new Examiner(drive, (share) => postMessage({ share }));
  return {
    examine: (question) => examiner.examine(question),
    figures: (question) => examiner.figures(question.settings),
    estimateOffset: (settings) => estimateCompassOffset(drive, settings),
    useReference(track) {
      examiner.reference = track;
    },
  };
}

addEventListener('message', ({ data }: MessageEvent<{ drive: Drive } | { name: keyof Tasks; args: [never] }>) => {
  if ('drive' in data) {
    tasks = tasksFor(data.drive);
    return;
  }
  try {
    const packed = sender.pack(tasks[data.name](...data.args));
    postMessage(packed, { transfer: [...packed.added.values()].map(({ buffer }) => buffer) });
  } catch (error) {
    postMessage({ problem: (error as Error).message });
  }
});
