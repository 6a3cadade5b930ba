import { Menu, type MenuItemConstructorOptions, shell } from 'electron';
import type { MenuCommand, ScreenCommand } from '../../shared/contract/host.ts';

const SCREENS: [string, ScreenCommand][] = [
  ['Connect', 'connect'],
  ['Live', 'live'],
  ['Calibrate', 'calibrate'],
  ['Guided Test', 'guided-test'],
  ['Recordings', 'recordings'],
  ['Explore', 'explore'],
];

export function installMenu(
  send: (command: MenuCommand) => void,
  places: { logPath: string; dataFolder: string },
): void {
  const isMac = process.platform === 'darwin';
  const separator: MenuItemConstructorOptions = { type: 'separator' };
  const item = (label: string, command: MenuCommand, key?: string): MenuItemConstructorOptions => ({
    label,
    accelerator: key && `CmdOrCtrl+${key}`,
    click: () => send(command),
  });
  const template: MenuItemConstructorOptions[] = [
    {
      label: '&File',
      submenu: [
        item('Open Logs…', 'open', 'O'),
        item('Open Folder…', 'open-folder', 'Shift+O'),
        item('Save Report…', 'report', 'P'),
        separator,
        { role: isMac ? 'close' : 'quit' },
      ],
    },
    { role: 'editMenu' },
    {
      label: '&Drive',
      submenu: [item('Start or Stop Recording', 'record', 'Shift+R'), item('Add Marker', 'marker', 'Shift+M')],
    },
    {
      label: '&View',
      submenu: [
        ...SCREENS.map(([label, command], index) => item(label, command, String(index + 1))),
        separator,
        item('Light or Dark', 'theme'),
        { role: 'zoomIn' },
        { role: 'zoomOut' },
        { role: 'resetZoom' },
        { role: 'togglefullscreen' },
        separator,
        { role: 'reload' },
      ],
    },
    { role: 'windowMenu' },
    {
      role: 'help',
      submenu: [
        { label: 'Show Log File', click: () => shell.showItemInFolder(places.logPath) },
        { label: 'Show Recordings Folder', click: () => shell.openPath(places.dataFolder) },
        { role: 'about' },
      ],
    },
  ];
  Menu.setApplicationMenu(Menu.buildFromTemplate(isMac ? [{ role: 'appMenu' }, ...template] : template));
}
