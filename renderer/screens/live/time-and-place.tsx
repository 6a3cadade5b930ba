import type { JSX } from 'preact';
import { formatUtc } from '../../../shared/gnss/time.ts';
import { comparison, slowFrame } from '../../state/session/live-feed.ts';
import { receiverIsTalking } from '../../state/session/present-values.ts';

/** Five decimals are about a metre. */
function coordinateText(angleDeg: number, positive: string, negative: string): string {
  return `${Math.abs(angleDeg).toFixed(5)}° ${angleDeg < 0 ? negative : positive}`;
}

/** As the receiver gives them now, never as the laptop's clock or an old fix does. */
export function TimeAndPlace(): JSX.Element {
  slowFrame.value;
  const live = comparison.value;
  const utcS = (receiverIsTalking.value && live.latest?.fix?.utcS) || Number.NaN;
  const [latDeg, lonDeg] = [live.epochs.last('latDeg'), live.epochs.last('lonDeg')];
  const located = live.isFresh(live.epochs) && !Number.isNaN(latDeg + lonDeg);
  return (
    <p class="time-and-place numeric">
      <span data-testid="utc">
        {Number.isNaN(utcS) ? 'No UTC' : `${formatUtc(utcS).slice(0, 19).replace('T', ' ')} UTC`}
      </span>
      <span data-testid="position">
        {located ? `${coordinateText(latDeg, 'N', 'S')}, ${coordinateText(lonDeg, 'E', 'W')}` : 'No position'}
      </span>
    </p>
  );
}
