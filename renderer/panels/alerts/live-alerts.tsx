import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Button } from '../../components/button.tsx';
import { Callout } from '../../components/callout.tsx';
import { api } from '../../connection/connection.ts';
import { comparison, slowFrame } from '../../state/session/live-feed.ts';
import { recordingId, session } from '../../state/session/session.ts';
import { startRecording, stopRecording } from '../session/recording-controls.tsx';
import { byUrgency, deviceAlerts, faultAlerts, type Remedy } from './alerts.ts';
import './alerts.css';

const dismissed = new Set<string>();

function plainAfresh(): Remedy {
  if (recordingId.value)
    return { label: 'Save and record anew', run: () => stopRecording().then(() => startRecording()) };
  return { label: 'Count afresh', run: () => api.countAfresh() };
}

/** One line for the most pressing matter, so that the instruments keep their room. The rest open on request. */
export function LiveAlerts({ afresh = plainAfresh() }: { afresh?: Remedy }): JSX.Element | null {
  slowFrame.value;
  const [expanded, setExpanded] = useState(false);
  const state = session.value;
  if (!state) return null;
  const live = comparison.value;
  const raised = [...deviceAlerts(live, state), ...faultAlerts(live, afresh)];
  const alerts = byUrgency(raised).filter(({ text }) => !dismissed.has(text));
  if (alerts.length === 0) return null;
  const more = alerts.length > 1 ? `${alerts.length - 1} more` : alerts[0].title && 'Why';
  return (
    <section class="live-alerts" aria-label="Alerts">
      {alerts.slice(0, expanded ? undefined : 1).map(({ tone, title, text, remedies, dismissible }, i) => (
        <Callout
          key={i}
          tone={tone}
          actions={
            <div class="row">
              {remedies?.map(({ label, run }) => (
                <Button key={label} onClick={run}>
                  {label}
                </Button>
              ))}
              {i === 0 && more && (
                <Button kind="quiet" onClick={() => setExpanded(!expanded)}>
                  {expanded ? 'Less' : more}
                </Button>
              )}
              {dismissible && <Button kind="quiet" icon="close" label="Dismiss" onClick={() => dismissed.add(text)} />}
            </div>
          }
        >
          {title && <strong>{title}. </strong>}
          {(expanded || !title) && text}
        </Callout>
      ))}
    </section>
  );
}
