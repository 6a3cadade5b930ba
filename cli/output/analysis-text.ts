import type { Analysis, Band, Refined } from '../../shared/comparison/terms/analysis.ts';
import type { Drive } from '../../shared/records/drive.ts';
import {
  BIAS_SOURCE_TEXT,
  BUDGET_STEP_TEXT,
  bandLabel,
  deviationText,
  formatDeg,
  formatFigure,
  formatInterval,
  headingText,
  intervalNote,
  ironText,
  SIGMA_MAG_SOURCE_TEXT,
  SIGMA_VELOCITY_SOURCE_TEXT,
  sigmaGnssText,
} from '../../shared/wording/figures.ts';
import { exclusionsText } from '../../shared/wording/warnings.ts';
import { factList, textTable } from './text-table.ts';

/** The paragraphs that `analyze` prints. */
export function analysisSections(drive: Drive, analysis: Analysis): (string | false | null)[] {
  const { verdict, refined, checks } = analysis;
  return [
    `GNSS azimuth against compass heading: ${drive.inputs.join(', ')}${drive.simulated ? ' (SIMULATED DATA)' : ''}`,
    [verdict.headline, ...verdict.details].join('\n'),
    factList(facts(drive, analysis)),
    bandTable(analysis.bands),
    refined && `Refined\n${factList(refinedFacts(refined))}`,
    refined && bandTable(refined.bands),
    refined && budgetTable(analysis),
    checks.length > 0 && limitsTable(analysis),
  ];
}

function facts(drive: Drive, analysis: Analysis): [string, string][] {
  const { declination, sigmaMagDeg, pairedSigmaMagDeg, biasSource } = analysis;
  const left = exclusionsText({ ...analysis.exclusions, noVelocity: 0 });
  const biasNote =
    biasSource === 'estimated'
      ? intervalNote(analysis.estimatedBiasIntervalDeg)
      : `; this drive gives ${formatDeg(analysis.estimatedBiasDeg)}`;
  const paired =
    formatDeg(pairedSigmaMagDeg) === formatDeg(sigmaMagDeg)
      ? ''
      : `; ${formatDeg(pairedSigmaMagDeg)} once interpolated`;
  const known = (valueDeg: number): string => (Number.isNaN(valueDeg) ? '' : `${formatDeg(valueDeg)}, `);
  const declinationSigma = Number.isNaN(declination.sigmaDeg) ? '' : ` (sigma ${formatDeg(declination.sigmaDeg)})`;
  return [
    ['Azimuth', `${analysis.method} method${drive.sources.receivers.length > 1 ? `, receiver ${drive.receiver}` : ''}`],
    ['Heading', `${drive.compass?.source.name}: ${headingText(analysis.heading)}`],
    ...(analysis.profile === null
      ? []
      : [['Profile', `${analysis.profile}, applied to all figures`] as [string, string]]),
    ['Pairs', `${analysis.pairs} of ${analysis.epochs} epochs${left && `; left out: ${left}`}`],
    [
      'Declination',
      `${declination.source === 'unknown' ? '' : known(declination.appliedDeg)}${declination.description}${declinationSigma}`,
    ],
    ['Mounting bias', `${known(analysis.biasDeg)}${BIAS_SOURCE_TEXT[biasSource]}${biasNote}`],
    ['RMS difference', `${formatDeg(analysis.rmsDeg)}${intervalNote(analysis.rmsIntervalDeg)}`],
    ['Stationary sigma', `${known(sigmaMagDeg)}${SIGMA_MAG_SOURCE_TEXT[analysis.sigmaMagSource]}${paired}`],
    [
      'Predicted with',
      `σv = ${formatFigure(analysis.sigmaVelocityMps)} m/s, ${SIGMA_VELOCITY_SOURCE_TEXT[analysis.sigmaVelocitySource]}`,
    ],
  ];
}

function bandTable(bands: Band[]): string {
  const head = [
    'Speed band',
    'Pairs',
    'Mean m/s',
    'RMS',
    '95% interval',
    'Median',
    '95th pct',
    'GNSS sigma',
    'Predicted',
  ];
  const rows = bands.map((band) => [
    bandLabel(band),
    `${band.pairs}`,
    formatFigure(band.meanSpeedMps),
    formatDeg(band.rmsDeg),
    formatInterval(band.rmsIntervalDeg),
    formatDeg(band.medianDeg),
    formatDeg(band.percentile95Deg),
    sigmaGnssText(band),
    formatDeg(band.predictedDeg),
  ]);
  return textTable([head, ...rows]);
}

function refinedFacts(refined: Refined): [string, string][] {
  const { latencyS, iron, ironFit, deviation, coverage } = refined;
  const late = latencyS > 0 ? 'the GNSS is late' : 'the compass is late';
  const latency = `${formatFigure(latencyS)} s${intervalNote(refined.latencyIntervalS)}: ${late}`;
  const facts: [string, string][] = [
    ['Latency', Number.isNaN(latencyS) ? 'not determined' : latency],
    ['Deviation', deviation ? deviationText(deviation, refined.deviationSigma) : 'not determined'],
    ['Mounting bias', `${formatDeg(refined.biasDeg)}${intervalNote(refined.biasIntervalDeg)}`],
    ['Coverage', `${coverage.sectorsCovered} of ${coverage.sectorCounts.length} sectors of heading`],
    [
      'RMS difference',
      `${formatDeg(refined.rmsDeg)} over ${refined.pairs} pairs; ${formatDeg(refined.heldOutRmsDeg)} held out in five blocks`,
    ],
  ];
  if (refined.mirrored) facts.unshift(['Direction', 'the heading is negated, as it turns the wrong way']);
  if (refined.attitudeIgnored) facts.unshift(['Tilt', "taken as level, which fits better than the device's attitude"]);
  if (ironFit) facts.unshift(['Iron', iron ? ironText(iron, ironFit) : 'not determined']);
  return facts;
}

function budgetTable({ budget }: Analysis): string {
  const rows = budget
    .filter(({ applied }) => applied)
    .map(({ step, rmsDeg }) => [BUDGET_STEP_TEXT[step], formatDeg(rmsDeg)]);
  return textTable([['Error budget', 'RMS'], ...rows]);
}

function limitsTable({ checks, passed }: Analysis): string {
  const outcome = (result: boolean | null): string => (result === null ? 'cannot tell' : result ? 'pass' : 'FAIL');
  const rows = checks.map((check) => [
    check.label,
    formatDeg(check.valueDeg),
    formatDeg(check.limitDeg),
    outcome(check.passed),
  ]);
  return textTable([['Limits', 'Value', 'Limit', 'Result'], ...rows, ['Overall', '', '', outcome(passed)]]);
}
