import type { AnalysisSettings } from '../../../analysis/types/settings.ts';
import type { InputRecord } from '../../../model/provenance.ts';
import { FIX_QUALITY } from '../../../model/sink.ts';
import { startOf } from '../../answer/analyze-drive.ts';
import { counted } from '../../wording/numbers.ts';
import { LIMIT_FLAGS, SELECTION_FLAGS, SETTING_FLAGS } from '../../wording/setting-flags.ts';
import { type FactRow, factRows, footnote, section } from '../document/blocks.ts';
import type { Section } from '../document/report.ts';
import { abridged, type DriveSource, utcText } from './report-source.ts';

type Flags = Record<string, string | string[] | number | boolean | null | undefined>;

const SAFE_IN_A_SHELL = /^[\p{L}\p{N}_.,:+=/@-]+$/u;

/**
 * The command line that gives the report's figures. It leaves a recording's stored settings aside, since those may
 * change, and spells out the defaults, since a later version's may differ.
 */
export function repeatCommand(source: DriveSource): string {
  const { drive, analysis, choices, paths, referenceName, readingFlags = [] } = source;
  const { settings } = analysis;
  const [offset, { verticalSpeedSigmaMps }] = [settings.antennaOffset, choices];
  const originS = startOf(drive);
  const elapsedS = (timeS: number): number => Number(Math.max(0, timeS - originS).toFixed(6));
  // A span that ends before the drive does nothing, and no flag can say it.
  const spans = settings.spans
    .filter(({ startS, endS }) => elapsedS(endS) > elapsedS(startS))
    .map(({ mark, startS, endS }) => `--${mark}=${elapsedS(startS)}:${elapsedS(endS)}`);
  const chosen: Flags = {
    noStoredSettings: true,
    receiver: choices.receiver && drive.receiver,
    compass: choices.compass && drive.compass?.source.name,
    antennaOffset: referenceName && (offset === 'auto' ? offset : `${offset.forwardM},${offset.rightM}`),
    compassOffset: choices.compassOffsetS,
    weekRollovers: choices.weekRollovers,
    systems: choices.systems?.join(','),
    verticalSpeedSigma: verticalSpeedSigmaMps === Number.POSITIVE_INFINITY ? 'none' : verticalSpeedSigmaMps,
  };
  const files = paths.map((path) => (path.startsWith('-') && path !== '-' ? `./${path}` : path));
  // Without a comparison, `analyze` has nothing to say.
  const command = 'heading' in analysis || referenceName ? ['analyze'] : ['report', '--output=repeated.pdf'];
  const isNamed = (word: string): boolean => readingFlags.some((each) => each.startsWith(`${word.split('=')[0]}=`));
  const flags = flagWords({ ...chosen, ...settingFlags(settings) }).filter((word) => !isNamed(word));
  return ['azimuth', ...command, ...files, ...readingFlags, ...flags, ...spans].map(quoted).join(' ');
}

function settingFlags(settings: AnalysisSettings): Flags {
  const { axes, selection, limits, profile, plan } = settings;
  return {
    ...flagsOf(SETTING_FLAGS, settings),
    axes: axes && `${axes.forward},${axes.down}`,
    bands: `${settings.bandEdgesMps}` || '0',
    [settings.refine ? 'refine' : 'noRefine']: true,
    profile: profile && inlineJson({ ...profile, provenance: { ...profile.provenance, inputs: [], notes: '' } }),
    test: plan && inlineJson({ version: 1, name: settings.test ?? 'Plan', plan }),
    tilt: settings.useAttitude ? null : 'level',
    referenceHeading: settings.referenceHeading,
    ...flagsOf(SELECTION_FLAGS, selection),
    [selection.excludeReversing ? 'excludeReversing' : 'includeReversing']: true,
    [selection.excludeDisturbed ? 'excludeDisturbed' : 'includeDisturbed']: true,
    minFix: Object.keys(FIX_QUALITY).map(hyphenated)[selection.minFixQuality ?? -1],
    ...flagsOf(LIMIT_FLAGS, { ...limits, fromSpeedMps: limits.fromSpeedMps || null }),
  };
}

function flagsOf<Key extends string>(table: Record<string, Key>, values: Record<NoInfer<Key>, Flags[string]>): Flags {
  return Object.fromEntries(Object.entries(table).map(([flag, key]) => [flag, values[key]]));
}

function hyphenated(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

/** In place of a file's name. Base64 needs no quoting in any shell. */
export function inlineJson(value: object): string {
  return `base64:${btoa(String.fromCharCode(...new TextEncoder().encode(JSON.stringify(value))))}`;
}

/** A flag that is off or has no value is left out, and one with a list is repeated. */
export function flagWords(flags: Flags): string[] {
  return Object.entries(flags).flatMap(([name, value]) => {
    if (value === null || value === undefined || value === false) return [];
    return [value].flat().map((each) => `--${hyphenated(name)}${each === true ? '' : `=${each}`}`);
  });
}

/** Someone will paste the line into a shell, where a file's name must stay a name. */
function quoted(word: string): string {
  return SAFE_IN_A_SHELL.test(word) ? word : `'${word.replaceAll("'", String.raw`'\''`)}'`;
}

const MOST_INPUTS = 6;
const PORT_NOTE = 'The SHA-256 of a recorded port is that of its bytes, as “azimuth export --format raw” gives them.';

export function repeating(source: DriveSource): Section {
  const { generator, inputs } = source.provenance;
  const made: FactRow[] = [
    ['Made with', `${generator}, on ${utcText(source.createdUtcS).slice(0, 16)} UTC`],
    ['Settings, as a command', { text: repeatCommand(source), verbatim: true }],
  ];
  return section(
    'To repeat this analysis',
    abridged(source.options, inputs, [MOST_INPUTS, 'input'], (shown) =>
      factRows([...made, ...shown.flatMap(inputFacts)]),
    ),
    footnote(inputs.some(({ port }) => port !== null) && PORT_NOTE),
  );
}

function inputFacts({ file, port, format, sizeBytes, sha256 }: InputRecord): FactRow[] {
  return [
    ['Input', { text: port === null ? file : `${file}, ${port}`, detail: `${format}; ${counted(sizeBytes, 'byte')}` }],
    ['SHA-256', { text: sha256, verbatim: true }],
  ];
}
