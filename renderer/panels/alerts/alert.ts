import type { Tone } from '../../connection/notices.ts';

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
