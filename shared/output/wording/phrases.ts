import type { CompassShare, Figures } from '../../analysis/types/analysis.ts';
import type { FindingKind } from '../../analysis/types/finding.ts';
import { formatUtc } from '../../gnss/time.ts';
import type { SpeedUnitName } from '../../math/series/speed-units.ts';
import type { PlatformKind } from '../../model/platform.ts';
import { clockText, listText } from './numbers.ts';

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

export function degText(valueDeg = Number.NaN): string {
  return `${short(valueDeg)}°`;
}

/** Two digits, or all before the point. */
export function short(value: number): string {
  if (value >= 9.95) return value.toFixed(0);
  return value.toFixed(value >= 0.995 ? 1 : 2);
}

export function timeText(elapsedS = 0, { startUtcS }: Style): string {
  return startUtcS ? formatUtc(startUtcS + elapsedS).slice(11, 19) : clockText(elapsedS);
}

/** One figure, or the two that it lies between where the drive leaves some of the slip open. */
export function ownShareText({ rmsDeg, leastRmsDeg }: CompassShare): string {
  if (leastRmsDeg < 0.2 * rmsDeg) return `at most ${degText(rmsDeg)}`;
  return leastRmsDeg > 0.8 * rmsDeg ? degText(rmsDeg) : `between ${degText(leastRmsDeg)} and ${degText(rmsDeg)}`;
}

export function percentText(share = 0): string {
  return share < 0.01 ? 'under 1%' : `${Math.round(100 * share)}%`;
}
