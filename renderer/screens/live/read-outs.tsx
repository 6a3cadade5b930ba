import type { JSX } from 'preact';
import type { LinkStatus } from '../../../shared/contract/link.ts';
import { METHOD_LABELS } from '../../../shared/wording/methods.ts';
import { bearingText, signedText, UNKNOWN } from '../../../shared/wording/numbers.ts';
import { speedText, speedUnit } from '../../preferences/speed-unit.ts';
import type { LiveComparison } from '../../state/live/live-comparison.ts';
import { comparison } from '../../state/session/live-feed.ts';
import { presentValues } from '../../state/session/present-values.ts';
import { session } from '../../state/session/session.ts';

/** By `FIX_QUALITY`. */
const FIX_LABELS = ['No fix', 'Estimated', 'Single', 'DGNSS', 'RTK float', 'RTK fixed'];

type Values = typeof presentValues.value;

interface ReadOutProps {
  name: 'azimuth' | 'heading' | 'difference' | 'speed' | 'fix';
  label: string;
  value: string;
  suffix?: string;
  note: string;
}

function ReadOut({ name, label, value, suffix, note }: ReadOutProps): JSX.Element {
  return (
    <div class={`read-out read-out-${name}`}>
      <dt>{label}</dt>
      <dd class="read-out-value">
        <span data-testid={name}>{value}</span>
        <span class="read-out-suffix">{suffix}</span>
      </dd>
      <dd class="read-out-note">{note}</dd>
    </div>
  );
}

function azimuthNote({ track, filter, settings }: LiveComparison, values: Values): string {
  const { azimuthDeg, headingDeg, speedMps, statedSigmaDeg } = values;
  const held = Number.isNaN(azimuthDeg) && !Number.isNaN(headingDeg) && filter?.heldHeading;
  if (held && !Number.isNaN(held.headingDeg)) {
    return `Held with the compass: ${bearingText(held.headingDeg)} ±${held.sigmaHeadingDeg.toFixed(1)}°`;
  }
  if (Number.isNaN(speedMps)) return 'No velocity';
  if (Number.isNaN(azimuthDeg)) return 'Undefined at a standstill';
  const label = METHOD_LABELS[track.method];
  if (!Number.isNaN(statedSigmaDeg)) return label;
  return `${label}, ${settings.sigmaVelocityMps === 'auto' ? 'σ assumed' : 'σ from your σv'}`;
}

function headingNote({ heading }: LiveComparison, { headingDeg }: Values): string {
  const { source, appliedDeg } = heading.declination;
  if (Number.isNaN(headingDeg)) return 'No compass data';
  if (source === 'unknown') return 'Magnetic: no declination';
  return source === 'true-heading' ? 'True, as the device gives' : `True, declination ${signedText(appliedDeg, 1)}`;
}

function differenceNote(live: LiveComparison, { differenceDeg, speedMps }: Values): string {
  const { minSpeedMps } = live.settings;
  if (speedMps < minSpeedMps) return `Below ${speedText(minSpeedMps)} ${speedUnit.value.label}`;
  if (Number.isNaN(differenceDeg)) return 'Needs both devices';
  return live.heading.biasDeg === null ? `Mean ${signedText(live.remainingBiasDeg, 1)} removed` : 'Calibrated';
}

function isWorkingReceiver({ role, health }: LinkStatus): boolean {
  return role !== 'compass' && (health === 'ok' || health === 'no-fix');
}

function FixReadOut({ live }: { live: LiveComparison }): JSX.Element {
  const talking = live.isFresh(live.epochs) || session.value?.links.some(isWorkingReceiver);
  const fix = talking ? live.latest?.fix : null;
  if (!fix) return <ReadOut name="fix" label="Fix" value={UNKNOWN} note="No receiver data" />;
  const details = [fix.satellites >= 0 && `${fix.satellites} sats`, fix.hdop > 0 && `HDOP ${fix.hdop.toFixed(1)}`];
  const note = details.filter(Boolean).join(', ');
  return <ReadOut name="fix" label="Fix" value={FIX_LABELS[fix.quality] ?? UNKNOWN} note={note} />;
}

export function ReadOuts(): JSX.Element {
  const live = comparison.value;
  const values = presentValues.value;
  const { azimuthDeg, statedSigmaDeg, speedMps } = values;
  const sigmaDeg = Number.isNaN(statedSigmaDeg) ? live.predictedDeg(speedMps, statedSigmaDeg) : statedSigmaDeg;
  return (
    <dl class="card read-outs">
      <ReadOut
        name="azimuth"
        label="Azimuth"
        value={bearingText(azimuthDeg)}
        suffix={Number.isNaN(azimuthDeg) ? '' : `±${sigmaDeg.toFixed(sigmaDeg < 1 ? 2 : 1)}°`}
        note={azimuthNote(live, values)}
      />
      <ReadOut name="heading" label="Heading" value={bearingText(values.headingDeg)} note={headingNote(live, values)} />
      <ReadOut
        name="difference"
        label="Difference"
        value={signedText(values.differenceDeg, Math.abs(values.differenceDeg) < 99.95 ? 1 : 0)}
        note={differenceNote(live, values)}
      />
      <ReadOut name="speed" label="Speed" value={speedText(speedMps)} note={speedUnit.value.label} />
      <FixReadOut live={live} />
    </dl>
  );
}
