import { signal } from '@preact/signals';

const SCREEN_NAMES = ['connect', 'live', 'calibrate', 'guided-test', 'recordings', 'explore'] as const;
export type ScreenName = (typeof SCREEN_NAMES)[number];

export function isScreenName(name: string): name is ScreenName {
  return (SCREEN_NAMES as readonly string[]).includes(name);
}

/** The screen is kept in the address, so that a reload returns to it. */
function screenInAddress(): ScreenName {
  const name = location.hash.slice(1);
  return isScreenName(name) ? name : 'connect';
}

export const currentScreen = signal(screenInAddress());

addEventListener('hashchange', () => {
  currentScreen.value = screenInAddress();
});

export function navigate(name: ScreenName): void {
  history.replaceState(null, '', `#${name}`);
  currentScreen.value = name;
}
