import type { JSX } from 'preact';
import { type ComparisonTable, EXCLUSION_REASONS, PAIRED } from '../../../../shared/comparison/terms/analysis.ts';
import { rowAt } from '../../../../shared/series/table.ts';
import { EXCLUSION_LABELS, formatDeg } from '../../../../shared/wording/figures.ts';
import { Pairs } from '../../../components/pairs.tsx';
import { speedText, speedUnit } from '../../../preferences/speed-unit.ts';
import type { DriveFacts } from '../../../state/exploration/analyst/examination.ts';
import type { TimeView } from '../../../state/exploration/time-view.ts';
import { timeText } from './marked-spans.ts';
import { nearestIndex } from './timeline-links.ts';

/** A marker is shown while the cursor is within this share of the time in view. */
const MARKER_REACH_SHARE = 0.01;

export function CursorReadout({
  time,
  drive,
  epochs,
}: {
  time: TimeView;
  drive: DriveFacts;
  epochs: ComparisonTable;
}): JSX.Element {
  const cursorS = time.cursorS.value;
  const epoch = Number.isNaN(cursorS) ? null : rowAt(epochs, nearestIndex(epochs.timeS, cursorS));
  const { min = epochs.timeS[0], max = epochs.timeS[epochs.length - 1] } = time.zoom.value?.x ?? {};
  const marker = drive.markers.find(({ timeS }) => Math.abs(timeS - cursorS) < MARKER_REACH_SHARE * (max - min));
  const values = {
    Time: epoch && timeText(epoch.timeS, drive),
    Azimuth:
      epoch &&
      formatDeg(epoch.azimuthDeg) + (epoch.sigmaAzimuthDeg > 0 ? ` ± ${formatDeg(epoch.sigmaAzimuthDeg)}` : ''),
    Heading: epoch && formatDeg(epoch.headingDeg),
    Difference: epoch && formatDeg(epoch.differenceDeg),
    Speed: epoch && `${speedText(epoch.speedMps, 2)} ${speedUnit.value.label}`,
    Epoch: epoch && (epoch.exclusion === PAIRED ? 'compared' : EXCLUSION_LABELS[EXCLUSION_REASONS[epoch.exclusion]]),
    ...(drive.markers.length > 0 && { Marker: marker && (marker.note || 'no note') }),
  };
  return (
    <section class="small" aria-label="At the cursor">
      <Pairs pairs={Object.entries(values).map(([label, value]) => [label, value ?? '–'])} />
    </section>
  );
}
