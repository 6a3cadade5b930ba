import type { OpenedRecording } from '../../shared/contract/catalogue.ts';
import { parseAddress } from '../../shared/contract/link-schemes.ts';
import type { sessionCalls } from '../../shared/contract/session.ts';
import { UserError } from '../../shared/text/user-error.ts';
import type { Service, ServiceContext } from '../host/service.ts';
import type { DeviceSource } from '../links/device-source.ts';
import { listMounts } from '../links/ntrip-connection.ts';
import { listDevices } from '../links/port-list.ts';
import { RememberedDevices } from '../links/remembered-devices.ts';
import { commandBytes } from '../links/typed-command.ts';
import { byteReel, demoBytes, storedBytes } from '../session/byte-reel.ts';
import { driveReel } from '../session/drive-reel.ts';
import { watchPorts } from '../session/port-watch.ts';
import type { Session } from '../session/session.ts';

/** `openRecording` decodes one of the catalogue, off this thread. */
export function createSessionService(
  context: ServiceContext,
  session: Session,
  openRecording: (id: string) => Promise<OpenedRecording>,
): Service<typeof sessionCalls> {
  const { recording } = session;
  const remembered = new RememberedDevices(context.store, context.hooks.secrets);
  const ports = watchPorts(listDevices, remembered, (list) => context.emit('ports', list));
  recording.recoverAll();

  /** Changes run one after the other, so that a double click cannot open a port or start a recording twice. */
  let turn: Promise<unknown> = Promise.resolve();
  const inTurn = <Result>(change: () => Result | Promise<Result>): Promise<Result> => {
    const result = turn.then(change).finally(() => session.publish());
    turn = result.catch(() => {});
    return result;
  };
  const changeLinks = <Result>(change: () => Promise<Result>): Promise<Result> =>
    inTurn(async () => {
      try {
        return await change();
      } finally {
        session.followLinks();
        if (session.devices?.channels.length === 0 && !recording.recorder) await session.end();
      }
    });
  const devicesWith = (port: string): DeviceSource => {
    if (session.playback) throw new UserError('A demo or replay has no device to act on. Connect one first.');
    if (!session.devices) throw new UserError(`${port} is not connected. Connect it first.`);
    return session.devices;
  };

  /** In turn, since a recording that is being closed can take no change. */
  const changeMarker = (id: number, note: string | null): Promise<void> =>
    inTurn(() => {
      const { recordingId, list } = session.markers;
      recording.changeMarker(recordingId, id, note);
      session.markers.list = list.flatMap((each) => (each.id !== id ? each : note === null ? [] : { ...each, note }));
    });

  return {
    sessionSnapshot: () => ({ state: session.state(), history: session.timeline?.historyEvent() ?? null }),
    listPorts: () => ports.list(),
    listMounts: (address) => listMounts(parseAddress(remembered.withLogin(address))),
    connectLink: (choices) => changeLinks(() => session.connect(choices, { remembered })),
    changeLink: (choices) => changeLinks(() => devicesWith(choices.port).change(choices)),
    disconnectLink: (port) => changeLinks(() => devicesWith(port).disconnect(port)),
    readMonitor(port, fromByte) {
      const monitor = session.timeline?.source.channels.find((each) => each.port === port)?.monitor;
      const { tail, lined, sent = [] } = monitor ?? {};
      const lines = lined && { lines: { bytes: lined.bytes(), totalBytes: lined.totalBytes } };
      return { bytes: tail?.bytes(fromByte) ?? new Uint8Array(), totalBytes: tail?.totalBytes ?? 0, sent, ...lines };
    },
    async sendCommand(port, command) {
      const bytes = new Uint8Array(commandBytes(command));
      await devicesWith(port).link(port).send(bytes);
      return { bytes };
    },
    configureUblox: (port, { rateHz }) => devicesWith(port).configureRaw(port, rateHz),
    setLiveOptions(options) {
      session.timeline?.choose(options, recording.recorder?.ports());
      session.followLinks();
      session.publish();
    },
    startDemo: (demo) => inTurn(() => session.play('demo', byteReel(demoBytes(demo), session.listener), demo.speed)),
    async startReplay(id) {
      session.refuseWhileRecording();
      const bytes = storedBytes(recording.folder.pathOf(id), id, (message) => session.notify('warning', message, id));
      // Decoding an import can take a while, so it waits outside the queue of changes.
      const reel = bytes ? byteReel(bytes, session.listener) : driveReel(await openRecording(id));
      await inTurn(async () => {
        await session.play('replay', reel, 1, bytes?.choices);
        session.markers = { recordingId: id, list: reel.markers };
      });
    },
    controlPlayback: ({ paused, speed, positionS }) =>
      inTurn(() => {
        const { playback } = session;
        if (!playback) throw new UserError('Nothing is playing. Start the demo or a replay first.');
        if (positionS !== undefined) session.seek(positionS);
        playback.paused = paused ?? playback.paused;
        playback.speed = speed ?? playback.speed;
      }),
    stopPlayback: () => inTurn(() => session.playback && session.end()),
    startRecording: (details) =>
      inTurn(() => {
        session.refuseWhileRecording();
        if (session.kind === 'replay')
          throw new UserError('A replay is already a recording. Connect a device, or start the demo.');
        if (!session.timeline) throw new UserError('There is nothing to record. Connect a device, or start the demo.');
        const { simulated, liveOptions } = session.state();
        const status = recording.start(session.timeline, details, simulated, liveOptions);
        session.markers = { recordingId: status.id, list: [] };
        session.timeline.countedFromS = status.startS;
        return status;
      }),
    describeRecording: (details) => inTurn(() => recording.describe(details)),
    stopRecording: () => changeLinks(() => recording.stop()),
    countAfresh: () =>
      inTurn(() => {
        session.refuseWhileRecording();
        if (session.timeline) session.timeline.countedFromS = session.state().nowS;
      }),
    addMarker(note) {
      const marker = recording.running().addMarker(session.state().nowS, note);
      session.markers.list = [...session.markers.list, marker];
      session.publish();
      return marker;
    },
    editMarker: changeMarker,
    deleteMarker: (id) => changeMarker(id, null),
    dismissNotice(id) {
      session.notices = session.notices.filter((notice) => notice.id !== id);
      session.publish();
    },
    async close() {
      ports.close();
      await inTurn(() => session.end());
      // No window is left to show these.
      for (const { kind, message } of session.notices) if (kind === 'warning') context.hooks.log?.(message);
    },
  };
}
