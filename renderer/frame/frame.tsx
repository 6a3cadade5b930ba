import type { JSX } from 'preact';
import { Icon } from '../components/icon.tsx';
import { currentScreen } from './navigation.ts';
import { NoticeList } from './notice-list.tsx';
import { SCREENS } from './screens.tsx';
import './frame.css';

function Rail(): JSX.Element {
  return (
    <nav class="rail" aria-label="Screens">
      {SCREENS.map(({ name, title, icon }, i) => (
        <a
          key={name}
          class="rail-item"
          href={`#${name}`}
          title={`${title} (${i + 1})`}
          aria-current={name === currentScreen.value ? 'page' : undefined}
          aria-keyshortcuts={String(i + 1)}
        >
          <Icon name={icon} />
          {title}
        </a>
      ))}
    </nav>
  );
}

export function Frame(): JSX.Element {
  const screen = SCREENS.find(({ name }) => name === currentScreen.value);
  return (
    <div class="frame">
      <Rail />
      <header class="status-bar" />
      <main key={screen?.name} class="screen">
        {screen && <screen.View />}
      </main>
      <NoticeList />
    </div>
  );
}
