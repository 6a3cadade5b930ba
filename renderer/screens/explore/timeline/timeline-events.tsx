import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Finding } from '../../../../shared/analysis/types/finding.ts';
import type { TimeSpan } from '../../../../shared/math/series/sampling.ts';
import type { Marker } from '../../../../shared/model/drive.ts';
import { Button } from '../../../components/button.tsx';
import { Dialog } from '../../../components/dialog.tsx';
import { TextField } from '../../../components/fields.tsx';
import { useSubmit } from '../../../panels/catalogue/recording-dialogs.tsx';
import type { Shade } from '../../../plot/draw-plot.ts';
import type { DriveFacts } from '../../../state/exploration/analyst/examination.ts';
import type { Exploration } from '../../../state/exploration/exploration.ts';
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
export function TimelineEvents({
  exploration,
  drive,
  events,
}: {
  exploration: Exploration;
  drive: DriveFacts;
  events: TimelineEvent[];
}): JSX.Element {
  const [edited, setEdited] = useState<Marker | null>(null);
  const { markers, time } = exploration;
  const next = (spans: TimeSpan[]): TimeSpan =>
    spans.find(({ startS }) => startS > (time.selection.value?.min ?? Number.NEGATIVE_INFINITY)) ?? spans[0];
  const add = (): void =>
    setEdited({ timeS: time.selection.value?.min ?? (time.cursorS.value || drive.startS), note: '' });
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
          <Button
            kind="quiet"
            icon="flag"
            onClick={() => exploration.reveal({ startS: marker.timeS, endS: marker.timeS })}
          >
            M{i + 1} {marker.note.slice(0, 24)}
          </Button>
          {marker.id !== undefined && (
            <Button kind="quiet" icon="pencil" label={`Edit marker M${i + 1}`} onClick={() => setEdited(marker)} />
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
      {edited && (
        <MarkerDialog
          exploration={exploration}
          marker={edited}
          time={timeText(edited.timeS, drive)}
          onClose={() => setEdited(null)}
        />
      )}
    </div>
  );
}

function MarkerDialog({
  exploration: { markers },
  marker,
  time,
  onClose,
}: {
  exploration: Exploration;
  marker: Marker;
  time: string;
  onClose(): void;
}): JSX.Element {
  const [note, setNote] = useState(marker.note);
  const [submit, problem] = useSubmit(onClose);
  const { id } = marker;
  return (
    <Dialog
      title={`Marker at ${time}`}
      onClose={onClose}
      onSubmit={() => submit(() => markers.save({ ...marker, note }))}
      actions={
        <>
          {id !== undefined && (
            <Button kind="danger" icon="trash" onClick={() => submit(() => markers.remove(id))}>
              Delete
            </Button>
          )}
          <span class="push-right" />
          <Button onClick={onClose}>Cancel</Button>
          <Button kind="primary" submit>
            Save
          </Button>
        </>
      }
    >
      <TextField label="Note" maxLength={10_000} value={note} onInput={setNote} />
      {problem}
    </Dialog>
  );
}
