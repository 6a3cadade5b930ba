import type { ComponentType } from 'preact';
import type { IconName } from '../components/icon.tsx';
import { ConnectScreen } from '../connect/connect-screen.tsx';
import { ExploreScreen } from '../explore/explore-screen.tsx';
import { LiveScreen } from '../live/live-screen.tsx';
import { RecordingsScreen } from '../recordings/recordings-screen.tsx';
import type { ScreenName } from './navigation.ts';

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
  { name: 'recordings', title: 'Recordings', icon: 'folder', View: RecordingsScreen },
  { name: 'explore', title: 'Explore', icon: 'chart', View: ExploreScreen },
];
