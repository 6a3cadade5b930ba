import type { JSX } from 'preact';
import type { MarkedSpan } from '../../../../shared/analysis/types/settings.ts';
import { Button } from '../../../components/button.tsx';
import { Checkbox } from '../../../components/fields.tsx';
import { Icon } from '../../../components/icon.tsx';
import type { Explored } from '../../../panels/summary/explored.ts';
import { timelineChannels } from '../../../state/exploration/exploration.ts';
import { MARKS, timeText, withSpan } from './marked-spans.ts';

/** What can be done with the selected time, or else how to select some. */
export function SelectionBar({ exploration, drive }: Explored): JSX.Element {
  const { selection, zoom } = exploration.time;
  const selected = selection.value;
  if (!selected) {
    return (
      <div class="row selection-bar">
        <span
          class="muted small"
          title="With a chart in focus: arrows move the cursor, Shift+arrows select, + and − zoom, 0 shows all."
        >
          Drag to select · scroll to zoom · Shift+drag to move
        </span>
        <span class="push-right" />
        <ChannelMenu offered={drive.channels} />
        <Button kind="quiet" icon="fit" disabled={!zoom.value} onClick={() => (zoom.value = null)}>
          Show all
        </Button>
      </div>
    );
  }
  const act = (action: () => void) => (): void => {
    action();
    selection.value = null;
    // The button is about to go, and the keyboard must not lose its place.
    document.querySelector<HTMLElement>('.timeline-charts .plot-surface')?.focus();
  };
  const mark = (kind: MarkedSpan['mark']): void =>
    exploration.change({
      spans: withSpan(exploration.settings.value.spans, { startS: selected.min, endS: selected.max, mark: kind }),
    });
  return (
    <div class="row selection-bar">
      <span class="numeric small">
        {timeText(selected.min, drive)} – {timeText(selected.max, drive)}
      </span>
      <span class="push-right" />
      <Button onClick={act(() => (zoom.value = { x: selected }))}>Zoom</Button>
      {drive.compass &&
        (['include', 'exclude', 'stationary'] as const).map((kind) => (
          <Button key={kind} onClick={act(() => mark(kind))}>
            {MARKS[kind].action}
          </Button>
        ))}
      <Button kind="quiet" icon="close" label="Clear the selection" onClick={act(() => {})} />
    </div>
  );
}

function ChannelMenu({ offered }: { offered: string[] }): JSX.Element {
  const chosen = timelineChannels.value;
  const show = (title: string, on: boolean): unknown =>
    (timelineChannels.value = on ? [...chosen, title] : chosen.filter((other) => other !== title));
  return (
    <>
      <button type="button" class="button quiet" popovertarget="timeline-channels">
        <Icon name="plus" />
        Channels
      </button>
      <div id="timeline-channels" class="channel-menu" popover="auto">
        {offered.map((title) => (
          <Checkbox key={title} label={title} value={chosen.includes(title)} onChange={(on) => show(title, on)} />
        ))}
      </div>
    </>
  );
}
