import type { AnalysisSettings } from '../../../analysis/types/settings.ts';
import type { InputRecord } from '../../../model/provenance.ts';
import { FIX_QUALITY } from '../../../model/sink.ts';
import { startOf } from '../../answer/analyze-drive.ts';
import { counted } from '../../wording/numbers.ts';
import type { Block, Fact, Section } from '../document/report.ts';
import { abridged, type DriveSource, utcText } from './report-source.ts';

type Flags = Record<string, string | number | boolean | null | undefined>;

const SAFE_IN_A_SHELL = /^[\p{L}\p{N}_.,:+=/@-]+$/u;

/**
 * The command line that gives the report's figures. It leaves a recording's stored settings aside, since those may
 * change, and spells out the defaults, since a later version's may differ.
 */
export function repeatCommand(source: DriveSource): string {
  const { drive, analysis, choices, paths, referenceName, readingFlags = [] } = source;
  const { settings } = analysis;
  const originS = startOf(drive);
  const elapsedS = (timeS: number): number => Number(Math.max(0, timeS - originS).toFixed(6));
  // A span that ends before the drive does nothing, and no flag can say it.
  const spans = settings.spans
    .filter(({ startS, endS }) => elapsedS(endS) > elapsedS(startS))
    .map(({ mark, startS, endS }) => `--${mark}=${elapsedS(startS)}:${elapsedS(endS)}`);
  const chosen: Flags = {
    'no-stored-settings': true,
    receiver: choices.receiver && drive.receiver,
    compass: choices.compass && drive.compass?.source.name,
    'antenna-offset': referenceName && offsetText(settings),
    'compass-offset': choices.compassOffsetS,
    'week-rollovers': choices.weekRollovers,
    systems: choices.systems?.join(','),
    'vertical-speed-sigma':
      choices.verticalSpeedSigmaMps === Number.POSITIVE_INFINITY ? 'none' : choices.verticalSpeedSigmaMps,
  };
  const files = paths.map((path) => (path.startsWith('-') && path !== '-' ? `./${path}` : path));
  // Without a comparison, `analyze` has nothing to say.
  const command = 'heading' in analysis || referenceName ? ['analyze'] : ['report', '--output=repeated.pdf'];
  const named = (name: string): boolean => readingFlags.some((word) => word.startsWith(`--${name}=`));
  const flags = Object.fromEntries(
    Object.entries({ ...chosen, ...settingFlags(settings) }).filter(([name]) => !named(name)),
  );
  const words = [...files, ...readingFlags, ...flagWords(flags), ...spans];
  return ['azimuth', ...command, ...words].map(quoted).join(' ');
}

function offsetText({ antennaOffset: offset }: AnalysisSettings): string {
  return offset === 'auto' ? offset : `${offset.forwardM},${offset.rightM}`;
}

function settingFlags({ axes, bandEdgesMps, selection, limits, profile, plan, ...settings }: AnalysisSettings): Flags {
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
    profile: profile && inlineJson({ ...profile, provenance: { ...profile.provenance, inputs: [], notes: '' } }),
    test: plan && inlineJson({ version: 1, name: settings.test ?? 'Plan', plan }),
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
    'limit-azimuth-rms': limits.maxAzimuthRmsDeg,
    'limit-speed-rms': limits.maxSpeedRmsMps,
    'limit-position-rms': limits.maxPositionRmsM,
    'limit-from-speed': limits.fromSpeedMps || null,
  };
}

/** In place of a file's name. Base64 needs no quoting in any shell. */
export function inlineJson(value: object): string {
  return `base64:${btoa(String.fromCharCode(...new TextEncoder().encode(JSON.stringify(value))))}`;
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

const MOST_INPUTS = 6;
const PORT_NOTE: Block = {
  kind: 'footnote',
  text: 'The SHA-256 of a recorded port is that of its bytes, as “azimuth export --format raw” gives them.',
};

export function repeating(source: DriveSource): Section {
  const { provenance, createdUtcS } = source;
  const [shown, more] = abridged(source, provenance.inputs, MOST_INPUTS, 'input');
  const facts: Fact[] = [
    ['Made with', `${provenance.generator}, on ${utcText(createdUtcS).slice(0, 16)} UTC`],
    ['Settings, as a command', { text: repeatCommand(source), verbatim: true }],
    ...shown.flatMap(inputFacts),
  ];
  const hasPorts = provenance.inputs.some(({ port }) => port !== null);
  return {
    title: 'To repeat this analysis',
    blocks: [{ kind: 'facts', facts }, ...more, ...(hasPorts ? [PORT_NOTE] : [])],
  };
}

function inputFacts({ file, port, format, sizeBytes, sha256 }: InputRecord): Fact[] {
  return [
    ['Input', { text: port === null ? file : `${file}, ${port}`, detail: `${format}; ${counted(sizeBytes, 'byte')}` }],
    ['SHA-256', { text: sha256, verbatim: true }],
  ];
}
