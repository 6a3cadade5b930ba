import { signal } from '@preact/signals';
import {
  type AnalysisSettings,
  analysisSettings,
  analysisSettingsSchema,
} from '../../../shared/analysis/types/settings.ts';
import { api } from '../../connection/connection.ts';
import { messageOf } from '../../connection/notices.ts';
import { Job } from '../catalogue/job.ts';
import { Analyst } from './analyst/analyst.ts';
import { type AnalysisFigures, bandEdgesOf } from './analyst/examination.ts';

/** The second recording of a comparison. Nothing is saved to it. */
export class OtherRecording {
  readonly id: string;
  readonly job = new Job('Reading the recording');
  /** A text says why there is no analysis. Null until the first answer. */
  readonly outcome = signal<AnalysisFigures | string | null>(null);
  private readonly opened: Promise<{ analyst: Analyst; own: AnalysisSettings } | undefined>;

  constructor(id: string) {
    this.id = id;
    this.opened = this.job.run(async (jobId) => {
      const { drive, settings } = await api.openRecording(jobId, id, null);
      return {
        analyst: new Analyst(drive),
        own: analysisSettingsSchema.safeParse(settings).data ?? analysisSettings(),
      };
    });
  }

  /** It keeps its own method, calibration and marks, and takes the selection of the first, so that like meets like. */
  async follow(first: AnalysisFigures): Promise<void> {
    try {
      const opened = await this.opened;
      if (!opened) return;
      const { minSpeedMps, selection, speedUnit } = first.settings;
      const settings = { ...opened.own, minSpeedMps, selection, speedUnit, bandEdgesMps: bandEdgesOf(first) };
      const examination = await opened.analyst.examine({ settings, tab: 'compare' });
      if (examination) this.outcome.value = examination.analysis ?? examination.problem;
    } catch (error) {
      this.outcome.value = messageOf(error);
    }
  }

  close(): void {
    this.job.cancel();
    this.opened.then((opened) => opened?.analyst.close()).catch(() => {});
  }
}
