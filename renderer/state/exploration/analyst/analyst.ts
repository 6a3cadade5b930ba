import { ColumnReceiver } from '../../../../shared/contract/column-channel.ts';
import { columnNames } from '../../../../shared/math/series/table.ts';
import type { Drive } from '../../../../shared/model/drive.ts';
import { allCompasses } from '../../../../shared/model/drive.ts';
import type { TaskReply, Tasks } from './analyst-worker.ts';
import type { AnalysisFigures, Examination, Question } from './examination.ts';

const startWorker = (): Worker => new Worker(new URL('./analyst-worker.ts', import.meta.url), { type: 'module' });
let spare: Worker | null = null;

/** The next analyst's worker loads its code while the recording is still being read. */
export function prepareAnalyst(): void {
  spare ??= Object.assign(startWorker(), { onerror: () => (spare = null) });
}

/** Analyses one drive in a worker, so that the window never freezes. It takes the drive's columns for itself. */
export class Analyst {
  private readonly worker = spare ?? startWorker();
  /** A worker answers in the order in which it is asked. */
  private readonly waiting: ((reply: TaskReply) => void)[] = [];
  private readonly receiver = new ColumnReceiver();
  private running: Promise<unknown> = Promise.resolve();
  private latest: Question | null = null;
  private failure: TaskReply | null = null;

  /** `onProgress` gets the share done of a flight's attitude and fit, which take seconds. */
  constructor(drive: Drive, onProgress?: (share: number) => void) {
    spare = null;
    this.worker.onmessage = ({ data }) => ('share' in data ? onProgress?.(data.share) : this.waiting.shift()?.(data));
    this.worker.onerror = () => this.fail('The analysis could not be started. Reload the window.');
    const tables = [
      ...Object.values(drive.tracks),
      ...[...allCompasses(drive), ...(drive.inertial ?? [])].map(({ samples }) => samples),
    ];
    const columns = tables.flatMap((table) =>
      columnNames<string>(table as never).map((name) => (table as never)[name] as Float64Array),
    );
    this.worker.postMessage({ drive }, [...new Set(columns.map(({ buffer }) => buffer))]);
  }

  /** Null when a later question has taken its place: only the last of a burst of changes is worked out. */
  examine(question: Question, onFigures?: (figures: AnalysisFigures) => void): Promise<Examination | null> {
    this.latest = question;
    const answer = this.running.then(async () => {
      if (this.latest !== question) return null;
      if (onFigures) {
        this.run('figures', question).then(
          (figures) => figures && this.latest === question && onFigures(figures),
          // The full answer reports the same failure.
          () => {},
        );
      }
      const examination = await this.run('examine', question).catch(
        (error: Error): Examination => ({ tab: question.tab, analysis: null, problem: error.message, charts: [] }),
      );
      return this.latest === question ? examination : null;
    });
    this.running = answer;
    return answer;
  }

  run<Name extends keyof Tasks>(name: Name, ...args: Parameters<Tasks[Name]>): Promise<ReturnType<Tasks[Name]>> {
    return new Promise((resolve, reject) => {
      const settle = (reply: TaskReply): void =>
        'problem' in reply
          ? reject(new Error(reply.problem))
          : resolve(this.receiver.unpack(reply) as ReturnType<Tasks[Name]>);
      if (this.failure) return settle(this.failure);
      this.waiting.push(settle);
      this.worker.postMessage({ name, args });
    });
  }

  close(): void {
    this.latest = null;
    this.worker.terminate();
    this.fail('The recording was closed.');
  }

  private fail(problem: string): void {
    this.failure = { problem };
    for (const settle of this.waiting.splice(0)) settle(this.failure);
  }
}
