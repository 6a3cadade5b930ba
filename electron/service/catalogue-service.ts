import { rmSync } from 'node:fs';
import type { Run } from '../../shared/analysis/campaign.ts';
import type { Campaign, catalogueCalls, ReferenceChoice, SavedMapping } from '../../shared/contract/catalogue.ts';
import { tableMappingSchema } from '../../shared/decode/tables/mapping/mapping-schema.ts';
import type { ReportOptions } from '../../shared/output/report/document/output-options.ts';
import { UserError } from '../../shared/text/user-error.ts';
import { cachePath } from '../catalogue/drive-cache.ts';
import { Jobs } from '../catalogue/jobs.ts';
import { forgetReference, keptReference, type ReferenceFile } from '../catalogue/kept-reference.ts';
import { RecordingList, readEntry, readStoredRecording, recordedSettings } from '../catalogue/recording-entry.ts';
import type { Shelved } from '../catalogue/task.ts';
import type { TaskArguments, TaskName, TaskResult } from '../catalogue/tasks.ts';
import { attempt } from '../files/attempt.ts';
import type { Service, ServiceContext } from '../host/service.ts';
import { Drafts } from '../storage/drafts.ts';
import { RecordingFolder } from '../storage/recording-folder.ts';
import { changeRecordingFile } from '../storage/recording-writer.ts';
import { addStoredMarker, changeStoredMarker } from '../storage/stored-markers.ts';

/** A request with what its handle stands for, which is what a worker needs. */
type Located<Request> = Omit<Request, 'handle'> & { path: string; name: string };
type WithReference<Request> = Omit<Request, 'reference'> & { reference?: ReferenceFile };
type AfterRecording<Name extends TaskName> = TaskArguments<Name> extends [unknown, ...infer Rest] ? Rest : never;

/** `recordingId` gives that of the recording that is being written. */
export function createCatalogueService(
  { dataFolder, emit, files, store }: ServiceContext,
  recordingId: () => string | null,
): Service<typeof catalogueCalls> {
  const folder = new RecordingFolder(dataFolder);
  const jobs = new Jobs((progress) => emit('jobProgress', progress));
  const list = new RecordingList(folder, (id) =>
    jobs.run({ jobId: '', recordingId: id }, 'salvageEntry', id, folder.pathOf(id)),
  );
  new Drafts(folder.path).removeAbandoned();

  const shelved = (id: string): Shelved => ({ dataFolder, id, path: folder.pathOf(id) });
  const runOn = <Name extends TaskName>(
    jobId: string,
    id: string | null,
    name: Name,
    ...args: AfterRecording<Name>
  ): Promise<TaskResult<Name>> =>
    jobs.run({ jobId, recordingId: id }, name, ...([id && shelved(id), ...args] as never));
  const located = <File extends { handle: string }>({ handle, ...options }: File): Located<File> => ({
    ...files.source(handle),
    ...options,
  });
  const withReference = <Request extends { reference?: ReferenceChoice }>(
    request: Request,
  ): WithReference<Request> => ({ ...request, reference: request.reference && located(request.reference) });
  const changed = (id: string): void => {
    list.forget(id);
    emit('recordingsChanged', null);
  };
  const refuseWhileRecorded = (id: string): void => {
    if (id === recordingId()) throw new UserError('This drive is still being recorded. Stop the recording first.');
  };
  const change = async <Result>(id: string, apply: (path: string) => Result | Promise<Result>): Promise<Result> => {
    if (list.isDamaged(id))
      throw new UserError('This recording is damaged, and is left untouched. Save a copy, import it, and change that.');
    if (jobs.isChangingFilesOf(id))
      throw new UserError('Files are being added to this recording, or removed. Try again when that is done.');
    const result = await apply(folder.pathOf(id));
    changed(id);
    return result;
  };
  /** The recorder numbers the streams and markers of a running recording, which therefore go through the session. */
  const changeFinished: typeof change = (id, apply) => {
    refuseWhileRecorded(id);
    return change(id, apply);
  };
  const changeMarker = (id: string, marker: number, note: string | null): Promise<void> =>
    changeFinished(id, (path) => changeStoredMarker(path, readStoredRecording(path), marker, note));
  const setProperties = (id: string, properties: Record<string, unknown>): Promise<void> =>
    change(id, (path) => {
      const recording = readStoredRecording(path);
      const kept = properties.settings ? { recordedSettings: recordedSettings(recording) } : {};
      changeRecordingFile(path, (writer) => writer.setProperties(recording.id, { ...properties, ...kept }));
    });
  const listMappings = (): SavedMapping[] =>
    store.entries('mappings').flatMap(([name, stored]) => {
      const mapping = tableMappingSchema.safeParse(stored).data;
      return mapping ? { name, mapping } : [];
    });
  /** A damaged preferences file must not stop an import. */
  const usableMappings = (): SavedMapping[] => attempt(listMappings) ?? [];
  const analyseCampaign = (jobId: string, { ids, ...rest }: Campaign): Promise<Run[]> =>
    jobs.run({ jobId, recordingId: null }, 'analyseCampaign', ids.map(shelved), rest);
  async function reportCampaign(
    jobId: string,
    campaign: Campaign,
    options: ReportOptions,
    target: string | null,
  ): Promise<string[]> {
    const runs = await analyseCampaign(jobId, campaign);
    return jobs.run({ jobId, recordingId: null }, 'reportCampaign', runs, campaign, options, target);
  }

  return {
    listRecordings: () => list.entries(),
    async editRecording(id, description) {
      await setProperties(id, description);
      return readEntry(id, folder.pathOf(id));
    },
    async deleteRecording(id) {
      refuseWhileRecorded(id);
      await jobs.cancel((job) => job.recordingId === id);
      folder.remove(id);
      rmSync(cachePath(dataFolder, id), { force: true });
      forgetReference(shelved(id));
      changed(id);
    },
    inspectFile: (file) => jobs.run({ jobId: '', recordingId: null }, 'inspect', located(file), usableMappings()),
    listMappings,
    saveMapping: (name, mapping) => store.set('mappings', name, mapping),
    deleteMapping: (name) => store.delete('mappings', name),
    async importFiles(jobId, given, description, choices) {
      const request = { files: given.map(located), saved: usableMappings(), description, choices };
      const outcome = await jobs.run({ jobId, recordingId: null }, 'importFiles', dataFolder, request);
      changed(outcome.recording.id);
      return outcome;
    },
    addFilesToRecording: (jobId, id, given) =>
      changeFinished(id, () => runOn(jobId, id, 'addFiles', { files: given.map(located), saved: usableMappings() })),
    removeFileFromRecording: (jobId, id, stream) => changeFinished(id, () => runOn(jobId, id, 'removeFile', stream)),
    async lendRecordingFile(jobId, id, stream) {
      const name = readEntry(id, folder.pathOf(id)).files.find((file) => file.stream === stream)?.name ?? '';
      const handle = files.reserve(name, 'source');
      return { ...(await runOn(jobId, id, 'lendFile', stream, files.source(handle).path)), handle };
    },
    rereadRecordingFile: (jobId, id, stream, { handle, ...options }) =>
      changeFinished(id, () => runOn(jobId, id, 'rereadFile', stream, files.source(handle).path, options)),
    addRecordingMarker: (id, timeS, note) =>
      changeFinished(id, (path) => addStoredMarker(path, readStoredRecording(path), timeS, note)),
    editRecordingMarker: changeMarker,
    deleteRecordingMarker: (id, marker) => changeMarker(id, marker, null),
    async openRecording(jobId, id, choices) {
      const opened = await runOn(jobId, id, 'openRecording', choices);
      if (opened.recording.damaged) list.noteDamaged(opened.recording);
      return opened;
    },
    async saveAnalysis(id, choices, settings, result, by) {
      // The window saves unasked, so this is no occasion for an error.
      if (!list.isDamaged(id)) await setProperties(id, { choices, settings, result });
      emit('analysisSaved', { id, choices, settings, by });
    },
    saveRecordingCopy: (jobId, id, handle) =>
      jobs.run({ jobId, recordingId: id }, 'saveCopy', folder.pathOf(id), files.target(handle)),
    saveReport: (jobId, id, request, handle) =>
      runOn(jobId, id, 'reportRecording', withReference(request), files.target(handle)),
    previewReport: (jobId, id, request) => runOn(jobId, id, 'reportRecording', withReference(request), null),
    readReference: (jobId, choice) => jobs.run({ jobId, recordingId: null }, 'readReference', located(choice)),
    keepReference: (jobId, id, choice) => runOn(jobId, id, 'adoptReference', located(choice)),
    keptReference(id) {
      const kept = keptReference(shelved(id));
      if (!kept) return null;
      const { path, name: _, ...reading } = kept;
      return { ...reading, handle: files.give(path).handle };
    },
    forgetReference: (id) => void forgetReference(shelved(id)),
    analyseCampaign,
    saveCampaignReport: (jobId, campaign, options, handle) =>
      reportCampaign(jobId, campaign, options, files.target(handle)),
    previewCampaignReport: (jobId, campaign, options) => reportCampaign(jobId, campaign, options, null),
    saveExport: (jobId, id, request, handle) =>
      runOn(jobId, id, 'saveExport', withReference(request), files.target(handle)),
    makeCorrection: (jobId, id, request, handle) =>
      runOn(jobId, id, 'makeCorrection', request, handle && files.target(handle)),
    cancelJob: (jobId) => jobs.cancel((job) => job.jobId === jobId),
    close: () => jobs.cancel(() => true),
  };
}
