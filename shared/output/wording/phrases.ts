import type { CompassShare, Figures } from '../../analysis/types/analysis.ts';
import type { Cause, FindingKind, Size } from '../../analysis/types/finding.ts';
import { formatUtc } from '../../gnss/time.ts';
import type { SpeedUnitName } from '../../math/series/speed-units.ts';
import type { PlatformKind } from '../../model/platform.ts';
import { speedText } from './figures.ts';
import { clockText, counted, listText } from './numbers.ts';

/** What the sentences about one drive have in common. */
export interface Style {
  unit: SpeedUnitName;
  /** With it times are UTC, as on the charts. Otherwise they count from the start, as the charts' do. */
  startUtcS?: number;
  platform?: PlatformKind;
}

export function styleOf(figures: Pick<Figures, 'settings' | 'startUtcS' | 'platform'>): Style {
  return { unit: figures.settings.speedUnit, startUtcS: figures.startUtcS, platform: figures.platform.kind };
}

export const KIND_NAMES: Record<FindingKind, string> = {
  'too-little-data': 'too little driving',
  'one-heading': 'one heading driven',
  'clock-offset': 'a clock that is off',
  'time-step': "a step in the receiver's time",
  unrelated: 'a heading that does not follow the vehicle',
  'not-independent': 'a heading copied from the course',
  mirrored: 'a mirrored heading',
  'declination-twice': 'declination added twice',
  'profile-misfit': 'a profile that does not fit',
  'mount-moved': 'a moved mount',
  'lever-arm': "the antenna's lever arm",
  'frozen-compass': 'a frozen compass',
  deviation: 'deviation',
  latency: 'lag',
  drift: 'drift',
  disturbance: 'magnetic disturbance',
  'compass-noise': 'compass noise',
  'gnss-noise': 'GNSS noise',
  reversing: 'reversing',
  current: 'a current',
  'moves-sideways': 'moving sideways',
  leeway: 'leeway',
  sea: 'the sea',
  'heading-gap': 'a gap in the headings',
  'wrong-rotation': 'a wrong rotation',
  'motor-interference': "the motors' field",
  'yaw-unknown': 'an unknown yaw',
};

export function kindsText(kinds: FindingKind[], conjunction = 'and'): string {
  const names = kinds.map((kind) => KIND_NAMES[kind]);
  return listText(names, conjunction);
}

const UNIT_TEXT = { deg: '°', 'deg/min': '° a minute', s: ' s', m: ' m' };

/** Without its sign, which the sentence gives in words. */
export function sizeText(size: Size | null, { unit }: Style): string {
  if (!size) return 'an unknown amount';
  if (size.unit === 'pairs') return counted(size.value, 'pair');
  const { unit: name, value, interval } = size;
  const text = (each: number): string => (name === 'm/s' ? speedText(each, unit) : `${short(each)}${UNIT_TEXT[name]}`);
  const reach = (interval.high - interval.low) / 2;
  const notable = reach > 0.02 * Math.abs(value);
  return `${text(Math.abs(value))}${notable ? ` (± ${text(reach).replace(' a minute', '')})` : ''}`;
}

export function degText(valueDeg = Number.NaN): string {
  return `${short(valueDeg)}°`;
}

/** Two digits, or all before the point. */
export function short(value: number): string {
  if (value >= 9.95) return value.toFixed(0);
  return value.toFixed(value >= 0.995 ? 1 : 2);
}

export function bearingWord(directionDeg = 0): string {
  return `${String(Math.round(directionDeg) % 360).padStart(3, '0')}°`;
}

export function timeText(elapsedS = 0, { startUtcS }: Style): string {
  return startUtcS ? formatUtc(startUtcS + elapsedS).slice(11, 19) : clockText(elapsedS);
}

export function spanText({ fromS = 0, toS = 0 }: Pick<Cause, 'fromS' | 'toS'>, style: Style): string {
  return toS - fromS < 1 ? `at ${timeText(fromS, style)}` : `from ${timeText(fromS, style)} to ${timeText(toS, style)}`;
}

/** One figure, or the two that it lies between where the drive leaves some of the slip open. */
export function ownShareText({ rmsDeg, leastRmsDeg }: CompassShare): string {
  if (leastRmsDeg < 0.2 * rmsDeg) return `at most ${degText(rmsDeg)}`;
  return leastRmsDeg > 0.8 * rmsDeg ? degText(rmsDeg) : `between ${degText(leastRmsDeg)} and ${degText(rmsDeg)}`;
}

/** Where the bursts are, to follow a verb. */
export function placesText(cause: Cause, style: Style): string {
  const { share, spans = [] } = cause.evidence;
  return `${spans.length > 1 ? `, in ${percentText(share)} of the drive, and most` : ''} ${spanText(cause, style)}`;
}

export function percentText(share = 0): string {
  return share < 0.01 ? 'under 1%' : `${Math.round(100 * share)}%`;
}

export function isPositive({ size }: Pick<Cause, 'size'>): boolean {
  return (size?.value ?? 0) > 0;
}
