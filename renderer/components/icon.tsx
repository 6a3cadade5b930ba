import type { JSX } from 'preact';

const RING = 'M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18z';

/** Outlines on a grid of 24. */
const PATHS = {
  plug: 'M9 3v5M15 3v5M6 8h12v4a6 6 0 0 1-12 0zM12 18v3',
  compass: `${RING}M15.5 8.5l-2 5-5 2 2-5z`,
  target: 'M12 5a7 7 0 1 0 0 14 7 7 0 0 0 0-14zM12 2v6M12 16v6M2 12h6M16 12h6',
  checklist: 'M4 6l1.5 1.5L8 5M4 12l1.5 1.5L8 11M5 18h2M12 6h8M12 12h8M12 18h8',
  pencil: 'M4 20l1-4.5L16.5 4 20 7.5 8.5 19zM14 6.5l3.5 3.5',
  search: 'M10.5 4a6.5 6.5 0 1 0 0 13 6.5 6.5 0 0 0 0-13zM15.5 15.5L20 20',
  picture: 'M4 5h16v14H4zM4 16l5-5 4 4 2.5-2.5L20 17M15.5 9h.01',
  fit: 'M4 9V4h5M15 4h5v5M20 15v5h-5M9 20H4v-5',
  document: 'M6 3h8l4 4v14H6zM9.5 12h5M9.5 16h5',
  folder: 'M3 6h6l2 2.5h10V19H3z',
  chart: 'M4 4v16h16M8 15l3.5-5 3 3L20 6',
  flag: 'M6 21V4M6 5h12l-3 4 3 4H6',
  record: 'M12 6a6 6 0 1 0 0 12 6 6 0 0 0 0-12z',
  stop: 'M7 7h10v10H7z',
  play: 'M8 5l11 7-11 7z',
  pause: 'M7.5 6H9v12H7.5zM15 6h1.5v12H15z',
  settings: 'M4 7h9M17 7h3M4 17h3M11 17h9M15 4.5v5M9 14.5v5',
  close: 'M6 6l12 12M18 6L6 18',
  plus: 'M12 5v14M5 12h14',
  download: 'M12 4v11M7.5 11l4.5 4.5 4.5-4.5M5 20h14',
  upload: 'M12 16V5M7.5 9L12 4.5 16.5 9M5 20h14',
  trash: 'M4 7h16M9 7V4h6v3M6.5 7l1 13h9l1-13',
  idle: `${RING}M8.5 12h7`,
  info: `${RING}M12 11v5M12 8h.01`,
  good: `${RING}M8 12.5l2.8 2.7L16 9.5`,
  warning: 'M12 4l9.5 16h-19zM12 10v4M12 17h.01',
  error: 'M8.3 3h7.4L21 8.3v7.4L15.7 21H8.3L3 15.7V8.3zM9 9l6 6M15 9l-6 6',
} as const;

export type IconName = keyof typeof PATHS;

const SOLID: IconName[] = ['record', 'stop', 'play', 'pause'];

/** Each tone has an icon of its own shape, so none depends on colour. */
export function Icon({ name }: { name: IconName }): JSX.Element {
  return (
    <svg class={SOLID.includes(name) ? 'icon solid' : 'icon'} viewBox="0 0 24 24" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
