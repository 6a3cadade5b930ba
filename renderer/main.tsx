import '@fontsource-variable/inter/wght.css';
import './styles/tokens.css';
import './styles/base.css';
import './components/controls.css';
import './components/surfaces.css';
import { render } from 'preact';
import { FileIntake } from './app/file-intake.tsx';
import { Frame } from './app/frame.tsx';
import { runMenuCommand, runShortcut } from './app/shortcuts.tsx';
import { onEvent } from './connection/connection.ts';
import { keepCompassWhileRecording } from './state/session/compass-choice.ts';
import { stayAwakeWhileRecording } from './state/session/session.ts';
import { watchForDropouts, watchForFaults } from './state/session/sounds.ts';

addEventListener('keydown', runShortcut);
onEvent('menuCommand', runMenuCommand);
watchForDropouts();
watchForFaults();
keepCompassWhileRecording();
stayAwakeWhileRecording();
render(
  <>
    <Frame />
    <FileIntake />
  </>,
  document.body,
);
