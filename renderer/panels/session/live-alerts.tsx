import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { SessionState } from '../../../shared/contract/session.ts';
import { METHOD_LABELS } from '../../../shared/wording/methods.ts';
import { clockText } from '../../../shared/wording/numbers.ts';
import { remarksText } from '../../../shared/wording/remarks.ts';
import { Button } from '../../components/button.tsx';
import { Callout } from '../../components/callout.tsx';
import { api } from '../../connection/connection.ts';
import type { Tone } from '../../connection/notices.ts';
import { attempt } from '../../connection/notices.ts';
import type { LiveComparison } from '../../state/live/live-comparison.ts';
import { comparison, slowFrame } from '../../state/session/live-feed.ts';
import { session } from '../../state/session/session.ts';
import { HEALTH, linkName } from './link-wording.ts';

const ROLLOVER_S = 1024 * 7 * 86_400;
/** How long a gap that has ended is still mentioned. */
const GAP_NEWS_S = 60;

interface Alert {
  tone: Tone;
  text: string;
  remedy?: ComponentChildren;
  /** It stays true for good, so the user may put it away. */
  dismissible?: boolean;
}

const dismissed = new Set<string>();

function linkAlerts({ links, gaps, nowS, playback }: SessionState): Alert[] {
  const failing = links
    .filter(({ health }) => !playback?.ended && health !== 'ok' && health !== 'detecting')
    .map((link) => ({
      tone: HEALTH[link.health].tone,
      text: `${linkName(link)}: ${link.advice ?? HEALTH[link.health].label}`,
    }));
  const ended = gaps
    .filter(({ endS }) => nowS - endS < GAP_NEWS_S)
    .map(({ port, startS, endS }): Alert => {
      const link = links.find(({ settings }) => settings.port === port);
      const text = `${link ? linkName(link) : port} is back after a gap of ${clockText(endS - startS)}. Nothing is interpolated across it.`;
      return { tone: 'info', text, dismissible: true };
    });
  return [...failing, ...ended.slice(-1)];
}

function rolloverAlerts({ latest }: LiveComparison, { liveOptions }: SessionState): Alert[] {
  const missed = latest?.missedWeekRollovers ?? 0;
  const utcS = latest?.fix?.utcS ?? Number.NaN;
  if (missed <= 0 || Number.isNaN(utcS)) return [];
  const day = (timeS: number): string => new Date(1000 * timeS).toISOString().slice(0, 10);
  const weekRollovers = (liveOptions.weekRollovers ?? 0) + missed;
  const correct = (): unknown => attempt(() => api.setLiveOptions({ ...liveOptions, weekRollovers }));
  const text = `The receiver dates its fixes ${day(utcS)}, ${1024 * missed} weeks early, which spoils the declination.`;
  const remedy = <Button onClick={correct}>Correct to {day(utcS + missed * ROLLOVER_S)}</Button>;
  return [{ tone: 'warning', text, remedy, dismissible: true }];
}

function decodingAlerts(live: LiveComparison): Alert[] {
  const { track, heading, latest, settings } = live;
  const alerts: Alert[] = [];
  if (heading.problem) alerts.push({ tone: 'error', text: heading.problem });
  if (track.waiting && !live.isFresh(live.epochs)) {
    alerts.push({ tone: 'warning', text: `${METHOD_LABELS[settings.method]}: ${track.waiting}` });
  }
  if (settings.profile?.provenance.simulated && latest && !latest.simulated) {
    const text = `The profile “${settings.profile.name}” was measured on simulated data, and is applied to real data.`;
    alerts.push({ tone: 'warning', text });
  }
  const located = !Number.isNaN(heading.place.latDeg) && heading.model;
  const warnings = [
    ...remarksText(heading.model?.remarks ?? []),
    ...(latest?.warnings ?? []),
    ...(located ? remarksText(heading.declination.remarks) : []),
  ];
  return [...alerts, ...warnings.map((text): Alert => ({ tone: 'warning', text, dismissible: true }))];
}

/** One line for the most pressing matter, so that the instruments keep their room. The rest open on request. */
export function LiveAlerts(): JSX.Element | null {
  slowFrame.value;
  const [expanded, setExpanded] = useState(false);
  const state = session.value;
  if (!state) return null;
  const live = comparison.value;
  const all = [...linkAlerts(state), ...rolloverAlerts(live, state), ...decodingAlerts(live)];
  const alerts = all.filter(({ text }) => !dismissed.has(text));
  if (alerts.length === 0) return null;
  return (
    <section class="live-alerts" aria-label="Alerts">
      {alerts.slice(0, expanded ? undefined : 1).map(({ tone, text, remedy, dismissible }, i) => (
        <Callout
          key={i}
          tone={tone}
          actions={
            <>
              {remedy}
              {i === 0 && alerts.length > 1 && (
                <Button kind="quiet" onClick={() => setExpanded(!expanded)}>
                  {expanded ? 'Fewer' : `${alerts.length - 1} more`}
                </Button>
              )}
              {dismissible && <Button kind="quiet" icon="close" label="Dismiss" onClick={() => dismissed.add(text)} />}
            </>
          }
        >
          {text}
        </Callout>
      ))}
    </section>
  );
}
