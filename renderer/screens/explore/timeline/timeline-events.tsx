import type { JSX } from 'preact';
import { useContext } from 'preact/hooks';
import type { Finding } from '../../../../shared/analysis/types/finding.ts';
import type { TimeSpan } from '../../../../shared/math/series/sampling.ts';
import type { Marker } from '../../../../shared/model/drive.ts';
import { useForm } from '../../../components/binding.ts';
import { Button } from '../../../components/button.tsx';
import { Closer, Dialog, showDialog } from '../../../components/dialog.tsx';
import { TextField } from '../../../components/fields.tsx';
import type { Explored } from '../../../panels/summary/explored.ts';
import type { Shade } from '../../../plot/draw-plot.ts';
import { timeText } from './marked-spans.ts';

/** More stretches than this would hide the charts, and slow them. The map shows all. */
const MOST_SHADES = 60;

/** A finding that has a place in time. */
export interface TimelineEvent {
  title: string;
  kind: Finding['kind'];
  spans: TimeSpan[];
}

export function eventsOf(findings: Finding[], startS: number): TimelineEvent[] {
  return findings.flatMap(({ title, kind, fromS, toS = fromS, evidence }) => {
    const local = fromS === undefined || toS === undefined ? [] : [{ fromS, toS }];
    const spans = (evidence.spans?.length ? evidence.spans : local).map((span) => ({
      startS: startS + span.fromS,
      endS: startS + span.toS,
    }));
    return spans.length > 0 ? { title, kind, spans } : [];
  });
}

/** Only the first finding is named in the chart, since names would overprint. */
export function shadesOfEvents(events: TimelineEvent[]): Shade[] {
  return events.flatMap(({ title, kind, spans }, rank) =>
    spans
      .toSorted((a, b) => b.endS - b.startS - (a.endS - a.startS))
      .slice(0, MOST_SHADES)
      .map(
        ({ startS, endS }, i): Shade => ({
          min: startS,
          max: endS,
          label: rank + i === 0 ? title : '',
          colour: kind === 'disturbance' ? 'simulated' : 'heading',
        }),
      ),
  );
}

/** The findings and the markers. A click goes there, and again to a finding's next stretch. */
export function TimelineEvents({ exploration, drive, events }: Explored & { events: TimelineEvent[] }): JSX.Element {
  const edit = (marker: Marker): unknown =>
    showDialog(<MarkerDialog exploration={exploration} drive={drive} marker={marker} />);
  const { markers, time } = exploration;
  const next = (spans: TimeSpan[]): TimeSpan =>
    spans.find(({ startS }) => startS > (time.selection.value?.min ?? Number.NEGATIVE_INFINITY)) ?? spans[0];
  const goTo = ({ timeS }: Marker): void => exploration.reveal({ startS: timeS, endS: timeS });
  const add = (): unknown =>
    edit({ timeS: time.selection.value?.min ?? (time.cursorS.value || drive.startS), note: '' });
  return (
    <div class="row timeline-events">
      {events.map(({ title, spans }) => (
        <Button key={title} kind="quiet" icon="warning" onClick={() => exploration.reveal(next(spans))}>
          {title}
          {spans.length > 1 && ` (${spans.length})`}
        </Button>
      ))}
      {markers.all.value.map((marker, i) => (
        <span key={marker.id ?? -i} class="timeline-marker">
          <Button kind="quiet" icon="flag" onClick={() => goTo(marker)}>
            M{i + 1} {marker.note.slice(0, 24)}
          </Button>
          {marker.id !== undefined && (
            <Button kind="quiet" icon="pencil" label={`Edit marker M${i + 1}`} onClick={() => edit(marker)} />
          )}
        </span>
      ))}
      <Button
        kind="quiet"
        icon="plus"
        label="Add a marker at the selection, or at the cursor"
        disabled={exploration.entry?.damaged}
        onClick={add}
      >
        Marker
      </Button>
    </div>
  );
}

function MarkerDialog({ exploration: { markers }, drive, marker }: Explored & { marker: Marker }): JSX.Element {
  const [draft, field] = useForm(marker);
  const close = useContext(Closer);
  const { id } = marker;
  const remove = id !== undefined && (
    <Button kind="danger" icon="trash" onClick={() => markers.remove(id).then(close)}>
      Delete
    </Button>
  );
  const title = `Marker at ${timeText(marker.timeS, drive)}`;
  return (
    <Dialog title={title} actions={remove} accept="Save" onAccept={() => markers.save(draft)}>
      <TextField label="Note" maxLength={10_000} {...field('note')} />
    </Dialog>
  );
}
