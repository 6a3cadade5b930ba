import type { LiveOptions, Notice, RecordingDetails, RecordingStatus } from '../../shared/contract/session.ts';
import { UserError } from '../../shared/text/user-error.ts';
import { readStoredRecording } from '../catalogue/recording-entry.ts';
import type { ServiceContext } from '../host/service.ts';
import { Recorder } from '../recorder/recorder.ts';
import { recoverRecordings } from '../recorder/recovery.ts';
import { RecordingFolder } from '../storage/recording-folder.ts';
import { salvagedCopy } from '../storage/salvage/sound-recordings.ts';
import { changeStoredMarker } from '../storage/stored-markers.ts';
import type { Timeline } from './timeline.ts';

/** The recording that the window is making, as a file of the catalogue. */
export class SessionRecording {
  readonly folder: RecordingFolder;
  recorder: Recorder | undefined;
  /** Of the file that is being written, until it is closed. */
  id: string | null = null;
  private readonly context: ServiceContext;
  private readonly notify: (kind: Notice['kind'], message: string, recordingId: string | null) => void;
  private name = '';

  constructor(context: ServiceContext, notify: SessionRecording['notify']) {
    this.context = context;
    this.notify = notify;
    this.folder = new RecordingFolder(context.dataFolder);
  }

  recoverAll(): void {
    for (const id of this.folder.ids()) {
      try {
        for (const message of recoverRecordings(this.folder.pathOf(id))) this.notify('recovered', message, id);
      } catch (error) {
        // The catalogue lists a refused file with its problem.
        this.context.hooks.log?.(`Not recovered: ${error}`);
      }
    }
  }

  start(timeline: Timeline, details: RecordingDetails, simulated: boolean, choices: LiveOptions): RecordingStatus {
    const { source } = timeline;
    const id = this.folder.unusedId();
    const name = details.name?.trim() || defaultName(simulated);
    const properties = { ...details, name, choices };
    const recorder = new Recorder({ path: this.folder.pathOf(id), startS: source.nowS(), simulated, properties });
    recorder.begin(source);
    for (const gap of timeline.gaps) if (Number.isNaN(gap.endS)) recorder.gap(gap, 'silent');
    this.recorder = recorder;
    this.id = id;
    this.name = name;
    this.context.hooks.keepAwake?.(true);
    this.context.emit('recordingsChanged', null);
    return { id, name, ...recorder.status() };
  }

  describe(details: RecordingDetails): void {
    const recorder = this.running();
    const name = details.name?.trim() || undefined;
    this.name = name ?? this.name;
    recorder.setProperties({ ...details, name });
  }

  async stop(): Promise<RecordingStatus> {
    const recorder = this.running();
    const id = this.id ?? '';
    this.recorder = undefined;
    try {
      const problem = await recorder.finish();
      this.tellNotices(recorder);
      if (problem) this.notify('warning', problem, id);
    } finally {
      this.id = null;
      this.context.hooks.keepAwake?.(false);
      this.context.emit('recordingsChanged', null);
    }
    return { id, name: this.name, ...recorder.status() };
  }

  /** In the running recording or a finished one. A null note deletes the marker. */
  changeMarker(recordingId: string | null, id: number, note: string | null): void {
    if (recordingId === null || recordingId === this.id) this.running().changeMarker(id, note);
    else {
      const path = this.folder.pathOf(recordingId);
      if (salvagedCopy(path))
        throw new UserError('This recording is damaged, and is left untouched. Save a copy to change.');
      changeStoredMarker(path, readStoredRecording(path), id, note);
      this.context.emit('recordingsChanged', null);
    }
  }

  running(): Recorder {
    if (!this.recorder) throw new UserError('Nothing is being recorded. Start a recording first.');
    return this.recorder;
  }

  status(): RecordingStatus | null {
    if (this.recorder) this.tellNotices(this.recorder);
    return this.recorder && this.id ? { id: this.id, name: this.name, ...this.recorder.status() } : null;
  }

  private tellNotices(recorder: Recorder): void {
    for (const notice of recorder.takeNotices()) {
      this.notify('warning', notice, this.id);
      // A rescue may have given the file another name.
      this.context.emit('recordingsChanged', null);
    }
  }
}

/** In local time, as the driver's watch shows it. */
function defaultName(simulated: boolean): string {
  const now = new Date();
  const local = new Date(now.getTime() - now.getTimezoneOffset() * 60_000).toISOString();
  return `${simulated ? 'Simulated drive' : 'Drive'} ${local.slice(0, 10)} ${local.slice(11, 16)}`;
}
