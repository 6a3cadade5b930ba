import type { ComponentType } from 'preact';
import type { IconName } from '../components/icon.tsx';
import { CalibrateScreen } from '../screens/calibrate/calibrate-screen.tsx';
import { ConnectScreen } from '../screens/connect/connect-screen.tsx';
import { ExploreScreen } from '../screens/explore/explore-screen.tsx';
import { GuidedTestScreen } from '../screens/guided-test/guided-test-screen.tsx';
import { LiveScreen } from '../screens/live/live-screen.tsx';
import { RecordingsScreen } from '../screens/recordings/recordings-screen.tsx';
import type { ScreenName } from '../state/navigation.ts';

interface Screen {
  name: ScreenName;
  title: string;
  icon: IconName;
  /** Renders its own `h1`. */
  View: ComponentType;
}

/** In the order of the navigation rail. The digit keys follow it. */
export const SCREENS: Screen[] = [
  { name: 'connect', title: 'Connect', icon: 'plug', View: ConnectScreen },
  { name: 'live', title: 'Live', icon: 'compass', View: LiveScreen },
  { name: 'calibrate', title: 'Calibrate', icon: 'target', View: CalibrateScreen },
  { name: 'guided-test', title: 'Guided test', icon: 'checklist', View: GuidedTestScreen },
  { name: 'recordings', title: 'Recordings', icon: 'folder', View: RecordingsScreen },
  { name: 'explore', title: 'Explore', icon: 'chart', View: ExploreScreen },
];
