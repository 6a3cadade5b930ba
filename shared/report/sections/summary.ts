import type { Analysis } from '../../comparison/terms/analysis.ts';
import {
  BIAS_SOURCE_TEXT,
  formatDeg,
  formatFigure,
  formatInterval,
  SIGMA_MAG_SOURCE_TEXT,
  SIGMA_VELOCITY_SOURCE_TEXT,
  UPPER_BOUND_NOTE,
} from '../../wording/figures.ts';
import type { Block, KeyFigure, Tone } from '../document/report.ts';
import { bandTable } from './band-table.ts';
import { chartBlock, counted, type ReportSource } from './report-source.ts';

/** More would push the result off the first page. */
const MOST_WARNINGS_SHOWN = 2;

const DECLINATION_SOURCES: Record<Analysis['declination']['source'], string> = {
  typed: 'typed in',
  model: 'World Magnetic Model',
  log: 'as the log states',
  'true-heading': 'the heading is already true',
  unknown: 'so it is part of the bias',
};

/** The first page: the verdict, the table by speed and the limits. */
export function summary(source: ReportSource): Block[] {
  const { analysis } = source;
  const { headline, details } = analysis.verdict;
  return [
    { kind: 'verdict', headline, details, stamp: analysis.checks.length > 0 ? outcome(analysis.passed) : null },
    { kind: 'key-figures', figures: keyFigures(analysis) },
    { kind: 'subheading', text: 'By speed, against the prediction' },
    bandTable(analysis),
    { kind: 'footnote', text: tableNote(analysis) },
    ...limits(analysis),
    ...warnings(source),
    ...chartBlock(source, 'sigma', 225),
  ];
}

function outcome(passed: boolean | null): { text: string; tone: Tone } {
  if (passed === null) return { text: 'NOT JUDGED', tone: 'caution' };
  return passed ? { text: 'PASS', tone: 'pass' } : { text: 'FAIL', tone: 'fail' };
}

function keyFigures(analysis: Analysis): KeyFigure[] {
  const { declination, refined, sigmaMagSource } = analysis;
  const hasInterval = Number.isFinite(analysis.rmsIntervalDeg.high);
  const rmsDetail = hasInterval ? `95%: ${formatInterval(analysis.rmsIntervalDeg)}` : 'too few pairs for an interval';
  const heldOut =
    refined && Number.isFinite(refined.heldOutRmsDeg) ? `${formatDeg(refined.heldOutRmsDeg)} held out` : '';
  return [
    { label: 'RMS difference', value: formatDeg(analysis.rmsDeg), detail: rmsDetail },
    ...(refined ? [{ label: 'After refinement', value: formatDeg(refined.rmsDeg), detail: heldOut }] : []),
    { label: 'Mounting bias', value: formatDeg(analysis.biasDeg), detail: BIAS_SOURCE_TEXT[analysis.biasSource] },
    {
      label: 'Compass at rest, σ mag',
      value: formatDeg(analysis.sigmaMagDeg),
      detail: SIGMA_MAG_SOURCE_TEXT[sigmaMagSource],
    },
    {
      label: 'Declination',
      value: declination.source === 'unknown' ? 'unknown' : formatDeg(declination.appliedDeg),
      detail: DECLINATION_SOURCES[declination.source],
    },
  ];
}

function tableNote({ sigmaVelocityMps, sigmaVelocitySource, sigmaMagDeg, profile, verdict }: Analysis): string {
  return [
    `The difference is GNSS azimuth minus compass heading, with ${profile ? `the profile “${profile}” applied and` : 'only'} declination and bias removed.`,
    `The prediction takes σv = ${formatFigure(sigmaVelocityMps)} m/s: ${SIGMA_VELOCITY_SOURCE_TEXT[sigmaVelocitySource]}.`,
    Number.isNaN(sigmaMagDeg)
      ? 'Without the compass’s noise at rest, the GNSS’s share cannot be separated.'
      : UPPER_BOUND_NOTE,
  ]
    .filter((sentence) => !verdict.details.includes(sentence))
    .join(' ');
}

function limits({ checks }: Analysis): Block[] {
  if (checks.length === 0) return [{ kind: 'footnote', text: 'No limits were set, so there is no pass or fail.' }];
  return [
    { kind: 'subheading', text: 'Against the limits' },
    {
      kind: 'table',
      columns: [{ header: 'Figure' }, ...['Measured', 'Limit', 'Result'].map((header) => ({ header, numeric: true }))],
      rows: checks.map((check) => [
        check.label,
        formatDeg(check.valueDeg),
        formatDeg(check.limitDeg),
        outcome(check.passed),
      ]),
    },
  ];
}

/** Those about the result come before those about reading the files. */
function warnings({ analysis, drive }: ReportSource): Block[] {
  const aboutResult = analysis.warnings.filter((warning) => !drive.warnings.includes(warning));
  const all = [...aboutResult, ...drive.warnings].filter((warning) => warning !== analysis.verdict.headline);
  if (all.length === 0) return [];
  const others = all.length - MOST_WARNINGS_SHOWN;
  const pointer: Block[] =
    others > 0
      ? [{ kind: 'footnote', text: `See “Data quality and exclusions” for ${counted(others, 'more warning')}.` }]
      : [];
  return [
    { kind: 'subheading', text: 'Warnings' },
    { kind: 'list', items: all.slice(0, MOST_WARNINGS_SHOWN) },
    ...pointer,
  ];
}
