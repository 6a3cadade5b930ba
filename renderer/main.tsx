import './styles/tokens.css';
import './styles/base.css';
import './components/controls.css';
import './components/surfaces.css';
import { render } from 'preact';
import { Frame } from './frame/frame.tsx';
import { runShortcut } from './frame/shortcuts.ts';

addEventListener('keydown', runShortcut);
render(<Frame />, document.body);
