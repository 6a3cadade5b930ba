import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { AzimuthBridge } from '../../shared/contract/bridge.ts';
import { CHANNELS } from './channels.ts';

const bridge: AzimuthBridge<File> = {
  call: (name, args) => ipcRenderer.invoke(CHANNELS.call, name, args),
  column: (id) => ipcRenderer.invoke(CHANNELS.column, id),
  onEvent(listener) {
    ipcRenderer.on(CHANNELS.event, (_event, name, payload) => listener(name, payload));
    ipcRenderer.send(CHANNELS.listening);
  },
  // Only a file that the user dropped has a path: one that the page made up has none.
  giveFiles: (files) =>
    ipcRenderer.invoke(CHANNELS.giveFiles, files.map((file) => webUtils.getPathForFile(file)).filter(Boolean)),
};

contextBridge.exposeInMainWorld('azimuthBridge', bridge);
