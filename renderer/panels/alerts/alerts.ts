import type { Action } from '../../../shared/analysis/types/finding.ts';
import type { SessionState } from '../../../shared/contract/session.ts';
import { ROLLOVER_S } from '../../../shared/drive/clock/dates.ts';
import { doubtLines } from '../../../shared/output/correction/form/target.ts';
import { actionLabel } from '../../../shared/output/wording/findings/actions.ts';
import { METHOD_LABELS } from '../../../shared/output/wording/methods.ts';
import { clockText } from '../../../shared/output/wording/numbers.ts';
import { remarksText } from '../../../shared/output/wording/remarks.ts';
import { api } from '../../connection/connection.ts';
import type { Tone } from '../../connection/notices.ts';
import { speedUnitName } from '../../preferences/speed-unit.ts';
import type { LiveComparison } from '../../state/live/live-comparison.ts';
import { currentScreen, navigate } from '../../state/navigation.ts';
import { missingCompass } from '../../state/session/compass-choice.ts';
import { analystFault } from '../../state/session/live-analyst.ts';
import { axes, chooseProfile } from '../../state/session/live-settings.ts';
import { HEALTH, linkName } from '../session/link-wording.ts';

export interface Remedy {
  label: string;
  run(): unknown;
}

export interface Alert {
  tone: Tone;
  /** A few words that can be read at a glance. */
  title?: string;
  text: string;
  remedies?: Remedy[];
  /** It stays true for good, so the user may put it away. */
  dismissible?: boolean;
}

const TONES_BY_URGENCY: Tone[] = ['error', 'warning', 'info', 'good', 'idle'];

/** Of one tone, what cannot be put away comes first. Otherwise the order stays. */
export function byUrgency(alerts: Alert[]): Alert[] {
  const rank = ({ tone, dismissible }: Alert): number =>
    2 * TONES_BY_URGENCY.indexOf(tone) + Number(Boolean(dismissible));
  return alerts.toSorted((a, b) => rank(a) - rank(b));
}

/** How long a gap that has ended is still mentioned. */
const GAP_NEWS_S = 60;

function linkAlerts({ links, gaps, nowS, playback }: SessionState): Alert[] {
  const failing = links
    .filter(({ health }) => !playback?.ended && health !== 'ok' && health !== 'detecting')
    .map((link) => ({
      tone: HEALTH[link.health].tone,
      text: `${linkName(link, links)}: ${link.advice ?? HEALTH[link.health].label}`,
    }));
  const advised = links
    .filter(({ health, advice }) => health === 'ok' && advice)
    .map((link): Alert => ({ tone: 'warning', text: `${linkName(link, links)}: ${link.advice}`, dismissible: true }));
  const ended = gaps
    .filter(({ endS }) => nowS - endS < GAP_NEWS_S)
    .map(({ port, startS, endS }): Alert => {
      const link = links.find(({ settings }) => settings.port === port);
      const text = `${link ? linkName(link, links) : port} is back after a gap of ${clockText(endS - startS)}. Nothing is interpolated across it.`;
      return { tone: 'info', text, dismissible: true };
    });
  return [...failing, ...advised, ...ended.slice(-1)];
}

function rolloverAlerts({ latest }: LiveComparison, { liveOptions }: SessionState): Alert[] {
  const missed = latest?.missedWeekRollovers ?? 0;
  const utcS = latest?.fix?.utcS ?? Number.NaN;
  if (missed <= 0 || Number.isNaN(utcS)) return [];
  const day = (timeS: number): string => new Date(1000 * timeS).toISOString().slice(0, 10);
  const weekRollovers = (liveOptions.weekRollovers ?? 0) + missed;
  const correct = (): unknown => api.setLiveOptions({ ...liveOptions, weekRollovers });
  const text = `The receiver dates its fixes ${day(utcS)}, ${1024 * missed} weeks early, which spoils the declination.`;
  const remedies = [{ label: `Correct to ${day(utcS + missed * ROLLOVER_S)}`, run: correct }];
  return [{ tone: 'warning', text, remedies, dismissible: true }];
}

function decodingAlerts(live: LiveComparison): Alert[] {
  const { track, latest, settings } = live;
  const { heading } = live.chosen;
  const missing = missingCompass();
  const isMixed = settings.profile?.provenance.simulated && latest && !latest.simulated;
  const states = [
    missing && live.chosen.name && `${missing} is disconnected, so Live shows ${live.chosen.name}.`,
    analystFault.value && `The figures and findings no longer follow the drive. ${analystFault.value}`,
    track.waiting && !live.isFresh(live.epochs) && `${METHOD_LABELS[settings.method]}: ${track.waiting}`,
    isMixed && `The profile “${settings.profile?.name}” was measured on simulated data, and is applied to real data.`,
  ];
  const alerts = states.flatMap((text): Alert[] => (text ? [{ tone: 'warning', text }] : []));
  if (heading.problem) alerts.unshift({ tone: 'error', text: heading.problem });
  const located = !Number.isNaN(heading.place.latDeg) && heading.model;
  const warnings = [
    ...remarksText(heading.model?.remarks ?? []),
    ...doubtLines(heading.model?.profile?.doubts ?? []),
    ...(latest?.warnings ?? []),
    ...(located ? remarksText(heading.declination.remarks) : []),
  ];
  return [...alerts, ...warnings.map((text): Alert => ({ tone: 'warning', text, dismissible: true }))];
}

export function deviceAlerts(live: LiveComparison, state: SessionState): Alert[] {
  return [...linkAlerts(state), ...rolloverAlerts(live, state), ...decodingAlerts(live)];
}

/** Only what can be done in the car. Spans and clock shifts are for the stored recording, in Explore. */
function carryOut(action: Action): (() => unknown) | null {
  if (action.type === 'drop-profile') return () => chooseProfile(null);
  if (action.type === 'set-axes') return () => (axes.value = action.axes);
  if (action.type !== 'calibrate') return null;
  return currentScreen.value === 'calibrate' ? null : () => navigate('calibrate');
}

function remediesFor(actions: Action[]): Remedy[] {
  return actions.flatMap((action) => {
    const run = carryOut(action);
    return run ? [{ label: actionLabel(action, { unit: speedUnitName.value }), run }] : [];
  });
}

/** `afresh` is offered for every fault: once it is put right, what came before should no longer count. */
export function faultAlerts(live: LiveComparison, afresh: Remedy): Alert[] {
  return live.sources.flatMap((source) =>
    source.faults.map(({ severity, title, message, remedy, actions }): Alert => {
      const isChosen = source === live.chosen;
      return {
        tone: severity === 'fault' && isChosen ? 'error' : 'warning',
        title: live.others.size > 0 ? `${source.name}: ${title}` : title,
        text: `${message} ${remedy}`,
        remedies: [...(isChosen ? remediesFor(actions) : []), afresh],
      };
    }),
  );
}
