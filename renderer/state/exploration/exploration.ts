import { batch, effect, signal, untracked } from '@preact/signals';
import { z } from 'zod';
import { applyAction } from '../../../shared/analysis/diagnosis/apply-action.ts';
import type { Action } from '../../../shared/analysis/types/finding.ts';
import {
  type AnalysisSettings,
  analysisSettings,
  analysisSettingsSchema,
} from '../../../shared/analysis/types/settings.ts';
import type { OpenedRecording, RecordingEntry, SavedAnalysis } from '../../../shared/contract/catalogue.ts';
import type { TimeSpan } from '../../../shared/math/series/sampling.ts';
import type { DriveChoices } from '../../../shared/model/drive-choices.ts';
import type { Method } from '../../../shared/model/track.ts';
import { withoutFlags } from '../../../shared/text/without-flags.ts';
import { api, onEvent } from '../../connection/connection.ts';
import { messageOf, notify } from '../../connection/notices.ts';
import { preference } from '../../preferences/preference.ts';
import { speedUnitName } from '../../preferences/speed-unit.ts';
import { Job } from '../catalogue/job.ts';
import { recordings } from '../catalogue/recording-list.ts';
import { navigate } from '../navigation.ts';
import { magneticModel } from '../session/live-settings.ts';
import { Analyst, prepareAnalyst } from './analyst/analyst.ts';
import {
  type AnalysisFigures,
  type DriveFacts,
  driveFacts,
  type Examination,
  resultOf,
  type Tab,
} from './analyst/examination.ts';
import { Markers } from './markers.ts';
import { OtherRecording } from './other-recording.ts';
import { ChosenReference } from './reference.ts';
import { TimeView } from './time-view.ts';

const REMEMBERED_KEY = 'explored-recording';

export const timelineChannels = preference('timelineChannels', z.array(z.string()), []);
export const paperPoints = preference('paperPoints', z.boolean(), false);

/** One recording on the Explore screen: its settings, and what follows from them. */
export class Exploration {
  readonly id: string;
  /** Differs each time that a recording is opened. */
  readonly key = crypto.randomUUID();
  readonly opened = signal<{
    entry: RecordingEntry;
    choices: DriveChoices;
    drive: DriveFacts;
    analyst: Analyst;
  } | null>(null);
  readonly opening = signal<Job | null>(null);
  /** Why it could not be opened. */
  readonly problem = signal('');
  readonly settings = signal(analysisSettings());
  readonly tab = signal<Tab>('summary');
  /** Of earlier settings while `busy`. */
  readonly examination = signal<Examination | null>(null);
  /** These follow a change before the charts do. */
  readonly figures = signal<AnalysisFigures | null>(null);
  readonly busy = signal(false);
  /** A flight's attitude and fit. Only closing the recording stops it. */
  readonly solving = signal<Job | null>(null);
  readonly time = new TimeView();
  readonly other = signal<OtherRecording | null>(null);
  readonly reference: ChosenReference;
  readonly markers: Markers;
  private stored = '';
  /** What another tab saved. It is not saved back, which could undo that tab's next change. */
  private adopted: AnalysisSettings | null = null;
  private methodBeforeSmoothing: Method = 'best';
  private readonly stopFollowing: () => void;

  constructor(id: string) {
    this.id = id;
    this.markers = new Markers(id);
    this.reference = new ChosenReference(id);
    const stops = [
      effect(() => this.shareReference()),
      effect(() => void this.follow()),
      onEvent('analysisSaved', (saved) => this.adopt(saved)),
    ];
    this.stopFollowing = () => {
      for (const stop of stops) stop();
    };
    this.open(null);
  }

  /** As the list has it now, so that a new name shows at once. */
  get entry(): RecordingEntry | undefined {
    return recordings.value?.find(({ id }) => id === this.id) ?? this.opened.value?.entry;
  }

  /** As they are analysed, exported and reported: with what the user chose for all recordings. */
  get appliedSettings(): AnalysisSettings {
    const settings = this.settings.value;
    return {
      ...settings,
      speedUnit: speedUnitName.value,
      magneticModel: settings.magneticModel ?? magneticModel.value,
    };
  }

  /** Carries out a finding's remedy, but for a calibration, which needs a name. */
  apply(action: Action): void {
    if (action.type !== 'shift-compass') this.change(applyAction(this.settings.value, action));
    else this.choose({ compassOffsetS: (this.opened.value?.choices.compassOffsetS ?? 0) + action.offsetS });
  }

  /** Goes to a stretch of the timeline. */
  reveal({ startS, endS }: TimeSpan): void {
    this.time.reveal(startS, endS);
    this.tab.value = 'timeline';
  }

  change(changes: Partial<AnalysisSettings>): void {
    const { method } = this.settings.value;
    if (method !== 'smooth') this.methodBeforeSmoothing = method;
    this.settings.value = { ...this.settings.value, ...changes };
  }

  /** These change what is decoded, so the recording is read again. */
  choose(changes: DriveChoices): Promise<void> {
    return this.open({ ...this.opened.value?.choices, ...changes });
  }

  compareWith(id: string | null): void {
    this.other.value?.close();
    this.other.value = id === null ? null : new OtherRecording(id);
  }

  close(): void {
    this.compareWith(null);
    this.stopFollowing();
    this.reference.close();
    this.opening.value?.cancel();
    this.opened.value?.analyst.close();
  }

  private async open(choices: DriveChoices | null): Promise<void> {
    this.opening.value?.cancel();
    prepareAnalyst();
    const job = new Job('Reading the recording');
    this.opening.value = job;
    try {
      const opened = await job.run((jobId) => api.openRecording(jobId, this.id, choices));
      if (opened && !job.signal.aborted) batch(() => this.show(opened));
    } catch (error) {
      if (this.opened.value) notify(messageOf(error), 'error');
      else this.problem.value = withoutFlags(messageOf(error));
    }
    if (this.opening.value !== job) return;
    this.opening.value = null;
    // Smoothing was cancelled, or failed.
    if (choices?.smooth && this.opened.value?.drive.lacksSmooth) this.change({ method: this.methodBeforeSmoothing });
  }

  private show({ recording, drive, choices, settings }: OpenedRecording): void {
    if (!this.opened.value) {
      const known = analysisSettingsSchema.safeParse(settings);
      if (known.success) this.settings.value = known.data;
      else notify(`The settings kept with “${recording.name}” cannot be read, so the defaults are used.`, 'warning');
      this.stored = JSON.stringify([choices, this.appliedSettings, recording.result]);
    }
    this.opened.value?.analyst.close();
    this.markers.all.value = drive.markers;
    this.opened.value = {
      entry: recording,
      choices,
      drive: driveFacts(drive),
      analyst: new Analyst(drive, (share) => this.showSolving(share)),
    };
  }

  private showSolving(share: number): void {
    const step = 'Solving the attitude, and fitting each compass';
    this.solving.value ??= new Job(step);
    this.solving.value.progress.value = { step, share };
  }

  private adopt({ id, choices, settings, by }: SavedAnalysis): void {
    const opened = this.opened.value;
    if (id !== this.id || by === this.key || !opened) return;
    this.adopted = settings;
    if (JSON.stringify(choices) !== JSON.stringify(opened.choices)) this.open(choices);
    this.settings.value = settings;
  }

  /** The worker answers in order, so it has the reference before the question that follows. */
  private shareReference(): void {
    const track = this.reference.current.value?.track ?? null;
    this.opened.value?.analyst.run('useReference', track).catch(() => {});
  }

  private async follow(): Promise<void> {
    const opened = this.opened.value;
    const settings = this.appliedSettings;
    const shown = { channels: timelineChannels.value, markers: this.markers.all.value, paperPoints: paperPoints.value };
    if (!this.reference.current.value && this.tab.value === 'reference') this.tab.value = 'summary';
    const question = { settings, tab: this.tab.value, ...shown };
    if (!opened || this.reference.reading.value) return;
    const adopted = this.settings.value === this.adopted;
    this.busy.value = true;
    if (settings.method === 'smooth' && opened.drive.lacksSmooth) return untracked(() => this.choose({ smooth: true }));
    const examination = await opened.analyst.examine(question, (analysis) => {
      this.figures.value = analysis;
    });
    if (!examination) return;
    batch(() => {
      this.examination.value = examination;
      this.figures.value = examination.analysis;
      this.busy.value = false;
      this.solving.value = null;
    });
    const kept = [opened.choices, settings, resultOf(examination)] as const;
    const unchanged = adopted || JSON.stringify(kept) === this.stored;
    this.stored = JSON.stringify(kept);
    if (!this.opening.value) this.adopted = null;
    if (unchanged) return;
    await api
      .saveAnalysis(this.id, ...kept, this.key)
      .catch((error) => notify(`The settings were not kept. ${messageOf(error)}`, 'warning'));
  }
}

export const exploration = signal<Exploration | null>(null);

export function openInExplore(id: string): void {
  closeExploration();
  exploration.value = new Exploration(id);
  sessionStorage.setItem(REMEMBERED_KEY, id);
  navigate('explore');
}

export function closeExploration(): void {
  exploration.value?.close();
  exploration.value = null;
  sessionStorage.removeItem(REMEMBERED_KEY);
}

/** After a reload of the page. */
export function resumeExploration(): void {
  const id = sessionStorage.getItem(REMEMBERED_KEY);
  if (id !== null && !exploration.value) openInExplore(id);
}

recordings.subscribe((entries) => {
  const current = exploration.peek();
  if (current?.opened.peek() && entries && !entries.some(({ id }) => id === current.id)) closeExploration();
});
