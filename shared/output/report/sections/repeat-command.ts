import type { AnalysisSettings } from '../../../analysis/types/settings.ts';
import { FIX_QUALITY } from '../../../model/sink.ts';
import { startOf } from '../../answer/analyze-drive.ts';
import type { DriveSource } from './report-source.ts';

type Flags = Record<string, string | number | boolean | null | undefined>;

const SAFE_IN_A_SHELL = /^[\p{L}\p{N}_.,:+=/@-]+$/u;

/**
 * The command line that gives the report's figures. Defaults are spelt out too, since a recording's stored settings
 * or a later version may differ from them.
 */
export function repeatCommand({ drive, analysis, choices, paths, readingFlags = [] }: DriveSource): string {
  const { settings } = analysis;
  const originS = startOf(drive);
  const elapsedS = (timeS: number): number => Number(Math.max(0, timeS - originS).toFixed(6));
  const spans = settings.spans.map(({ mark, startS, endS }) => `--${mark}=${elapsedS(startS)}:${elapsedS(endS)}`);
  const chosen: Flags = {
    receiver: choices.receiver,
    compass: choices.compass,
    'compass-offset': choices.compassOffsetS,
    'week-rollovers': choices.weekRollovers,
    systems: choices.systems?.join(','),
    'vertical-speed-sigma':
      choices.verticalSpeedSigmaMps === Number.POSITIVE_INFINITY ? 'none' : choices.verticalSpeedSigmaMps,
  };
  const files = paths.map((path) => (path.startsWith('-') && path !== '-' ? `./${path}` : path));
  // Without a comparison, `analyze` has nothing to say.
  const command = 'heading' in analysis ? ['analyze'] : ['report', '--output=repeated.pdf'];
  const words = [...files, ...readingFlags, ...flagWords({ ...chosen, ...settingFlags(settings) }), ...spans];
  return ['azimuth', ...command, ...words].map(quoted).join(' ');
}

function settingFlags({ axes, bandEdgesMps, selection, limits, ...settings }: AnalysisSettings): Flags {
  const fixName = Object.keys(FIX_QUALITY)[selection.minFixQuality ?? -1];
  return {
    method: settings.method,
    platform: settings.platform,
    heading: settings.heading,
    axes: axes && `${axes.forward},${axes.down}`,
    declination: settings.declinationDeg,
    bias: settings.biasDeg,
    'sigma-mag': settings.sigmaMagDeg,
    'sigma-v': settings.sigmaVelocityMps,
    'min-speed': settings.minSpeedMps,
    bands: `${bandEdgesMps}` || '0',
    [settings.refine ? 'refine' : 'no-refine']: true,
    // A profile or a magnetic model is either kept with the recording, or named among the reading flags.
    'no-profile': settings.profile === null,
    tilt: settings.useAttitude ? null : 'level',
    'speed-unit': settings.speedUnit,
    'reference-heading': settings.referenceHeading,
    'max-turn-rate': selection.maxTurnRateDegps,
    [selection.excludeReversing ? 'exclude-reversing' : 'include-reversing']: true,
    [selection.excludeDisturbed ? 'exclude-disturbed' : 'include-disturbed']: true,
    'min-fix': fixName?.replace(/[A-Z]/, (letter) => `-${letter.toLowerCase()}`),
    'max-field-error': selection.maxFieldErrorPercent,
    'limit-rms': limits.maxRmsDeg,
    'limit-bias': limits.maxBiasDeg,
    'limit-sigma-mag': limits.maxSigmaMagDeg,
    'limit-sigma-gnss': limits.maxSigmaGnssDeg,
    'limit-from-speed': limits.fromSpeedMps || null,
  };
}

/** A flag that is off or has no value is left out. */
export function flagWords(flags: Flags): string[] {
  return Object.entries(flags).flatMap(([name, value]) => {
    if (value === null || value === undefined || value === false) return [];
    return value === true ? `--${name}` : `--${name}=${value}`;
  });
}

/** Someone will paste the line into a shell, where a file's name must stay a name. */
function quoted(word: string): string {
  return SAFE_IN_A_SHELL.test(word) ? word : `'${word.replaceAll("'", String.raw`'\''`)}'`;
}
