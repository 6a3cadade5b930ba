import type { JSX } from 'preact';
import { FIX_LABELS } from '../../../shared/contract/link.ts';
import { ROW_METHODS } from '../../../shared/model/track.ts';
import { SOURCE_LABELS } from '../../../shared/output/wording/methods.ts';
import { bearingText, signedText, UNKNOWN } from '../../../shared/output/wording/numbers.ts';
import type { Tone } from '../../connection/notices.ts';
import { speedText, speedUnit, speedWithUnit } from '../../preferences/speed-unit.ts';
import type { LiveComparison } from '../../state/live/live-comparison.ts';
import { heldNow, type PresentValues, toTenth } from '../../state/live/values-now.ts';
import { comparison } from '../../state/session/live-feed.ts';
import { presentValues, receiverIsTalking } from '../../state/session/present-values.ts';

interface ReadOutProps {
  name: 'azimuth' | 'held' | 'heading' | 'difference' | 'speed' | 'fix';
  label: string;
  value: string;
  suffix?: string;
  note: string;
  /** Colours the value, and says why in words. */
  judged?: { tone: Tone; text: string } | null;
}

function ReadOut({ name, label, value, suffix, note, judged }: ReadOutProps): JSX.Element {
  return (
    <div class={`read-out read-out-${name} ${judged ? `tone-${judged.tone}` : ''}`}>
      <dt>
        {label}
        {judged && <span class="badge">{judged.text}</span>}
      </dt>
      <dd class="read-out-value">
        <span data-testid={name}>{value}</span>
        <span class="read-out-suffix">{suffix}</span>
      </dd>
      <dd class="read-out-note">{note}</dd>
    </div>
  );
}

function azimuthNote({ settings }: LiveComparison, values: PresentValues): string {
  const { azimuthDeg, speedMps, statedSigmaDeg, method } = values;
  if (Number.isNaN(speedMps)) return 'No velocity';
  if (Number.isNaN(azimuthDeg)) return 'Undefined at a standstill';
  const label = SOURCE_LABELS[ROW_METHODS[method]];
  if (!Number.isNaN(statedSigmaDeg)) return label;
  return `${label}, ${settings.sigmaVelocityMps === 'auto' ? 'σ assumed' : 'σ from your σv'}`;
}

function headingNote({ chosen }: LiveComparison, { headingDeg }: PresentValues): string {
  const { source, origin, appliedDeg } = chosen.heading.declination;
  if (Number.isNaN(headingDeg)) return 'No compass data';
  if (origin.from === 'profile-bias') return 'Declination is in the bias';
  if (source === 'unknown') return 'Magnetic: no declination';
  return source === 'true-heading' ? 'True, as the device gives' : `True, declination ${signedText(appliedDeg, 1)}`;
}

function differenceNote({ chosen, settings }: LiveComparison, values: PresentValues): string {
  const { biasDeg } = chosen.heading;
  if (values.reversing) return 'Reversing: left out';
  if (values.speedMps < settings.minSpeedMps) return `Below ${speedWithUnit(settings.minSpeedMps)}`;
  if (Number.isNaN(values.differenceDeg)) return 'Needs both devices';
  if (biasDeg !== null) return `Heading has bias ${signedText(biasDeg, 1)}`;
  return chosen.analysis ? `Mean ${signedText(toTenth(chosen.remainingBiasDeg), 1)} removed` : 'No mean known yet';
}

/** The limit is on the RMS, so a compass that just meets it is over it at a third of its epochs, and seldom twice over. */
function againstLimit(differenceDeg: number, { settings, chosen }: LiveComparison): ReadOutProps['judged'] {
  const limitDeg = settings.limits.maxRmsDeg;
  if (limitDeg === null || Number.isNaN(differenceDeg)) return null;
  const sizeDeg = Math.abs(toTenth(differenceDeg));
  if (sizeDeg <= limitDeg) return chosen.faults.length > 0 ? null : { tone: 'good', text: `≤ ${limitDeg}°` };
  return { tone: sizeDeg <= 2 * limitDeg ? 'warning' : 'error', text: `> ${limitDeg}°` };
}

function sigmaText(sigmaDeg: number): string {
  return `±${sigmaDeg.toFixed(sigmaDeg < 0.995 ? 2 : sigmaDeg < 9.95 ? 1 : 0)}°`;
}

/** Where the GNSS gives no direction, the held heading takes the place, under its own name and colour. */
function AzimuthReadOut({ live, values }: { live: LiveComparison; values: PresentValues }): JSX.Element {
  const { azimuthDeg, statedSigmaDeg, speedMps } = values;
  const held = heldNow(live, values);
  if (held) {
    const sensors = [held.usedGyro && 'gyro', held.usedCompass && 'compass'].filter(Boolean).join(' and ');
    const note = `By ${sensors}, ${Number.isNaN(speedMps) ? 'without GNSS' : 'too slow for GNSS'}`;
    const [value, suffix] = [bearingText(held.headingDeg), sigmaText(held.sigmaHeadingDeg)];
    return <ReadOut name="held" label="Held heading" value={value} suffix={suffix} note={note} />;
  }
  const sigmaDeg = Number.isNaN(statedSigmaDeg) ? live.predictedDeg(speedMps, statedSigmaDeg) : statedSigmaDeg;
  const suffix = Number.isNaN(azimuthDeg) ? '' : sigmaText(sigmaDeg);
  const note = azimuthNote(live, values);
  return <ReadOut name="azimuth" label="Azimuth" value={bearingText(azimuthDeg)} suffix={suffix} note={note} />;
}

function FixReadOut({ live }: { live: LiveComparison }): JSX.Element {
  const fix = receiverIsTalking.value ? live.latest?.fix : null;
  if (!fix) {
    const note = receiverIsTalking.value ? 'Not stated' : 'No receiver data';
    return <ReadOut name="fix" label="Fix" value={UNKNOWN} note={note} />;
  }
  const details = [fix.satellites >= 0 && `${fix.satellites} sats`, fix.hdop > 0 && `HDOP ${fix.hdop.toFixed(1)}`];
  const note = details.filter(Boolean).join(', ');
  return <ReadOut name="fix" label="Fix" value={FIX_LABELS[fix.quality] ?? UNKNOWN} note={note} />;
}

export function ReadOuts(): JSX.Element {
  const live = comparison.value;
  const values = presentValues.value;
  const { speedMps, differenceDeg } = values;
  return (
    <dl class="card read-outs">
      <AzimuthReadOut live={live} values={values} />
      <ReadOut name="heading" label="Heading" value={bearingText(values.headingDeg)} note={headingNote(live, values)} />
      <ReadOut
        name="difference"
        label="Difference"
        value={signedText(differenceDeg, Math.abs(differenceDeg) < 99.95 ? 1 : 0)}
        note={differenceNote(live, values)}
        judged={againstLimit(differenceDeg, live)}
      />
      <ReadOut name="speed" label="Speed" value={speedText(speedMps)} note={speedUnit.value.label} />
      <FixReadOut live={live} />
    </dl>
  );
}
