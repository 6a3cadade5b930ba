import type { ComponentChildren, JSX } from 'preact';

export function SettingGroup({
  title,
  open,
  children,
}: {
  title: string;
  open?: boolean;
  children: ComponentChildren;
}): JSX.Element {
  return (
    <details class="setting-group" open={open}>
      <summary>{title}</summary>
      <div class="setting-fields">{children}</div>
    </details>
  );
}
