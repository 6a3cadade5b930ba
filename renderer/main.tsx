import '@fontsource-variable/inter/wght.css';
import './styles/tokens.css';
import './styles/base.css';
import './components/controls.css';
import './components/surfaces.css';
import { render } from 'preact';
import { onEvent } from './connection/connection.ts';
import { Frame } from './frame/frame.tsx';
import { runMenuCommand, runShortcut } from './frame/shortcuts.ts';
import { FileIntake } from './recordings/file-intake.tsx';
import { watchForDropouts } from './session/dropout-alarm.ts';
import { stayAwakeWhileRecording } from './session/stay-awake.ts';

addEventListener('keydown', runShortcut);
onEvent('menuCommand', runMenuCommand);
watchForDropouts();
stayAwakeWhileRecording();
render(
  <>
    <Frame />
    <FileIntake />
  </>,
  document.body,
);
