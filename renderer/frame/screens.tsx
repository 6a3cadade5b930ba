import type { ComponentType } from 'preact';
import type { IconName } from '../components/icon.tsx';
import type { ScreenName } from './navigation.ts';

interface Screen {
  name: ScreenName;
  title: string;
  icon: IconName;
  /** Renders its own `h1`. */
  View: ComponentType;
}

/** In the order of the navigation rail. The digit keys follow it. */
export const SCREENS: Screen[] = [];
