import type { Iron, Profile } from '../../calibration/terms/profile.ts';
import type { Coverage, Stationary } from '../../calibration/terms/results.ts';
import type { Analysis, Refined } from '../../comparison/terms/analysis.ts';
import type { Interval } from '../../statistics/interval.ts';
import {
  BIAS_SOURCE_TEXT,
  deviationText,
  formatDeg,
  formatFigure,
  formatInterval,
  ironText,
  SIGMA_MAG_SOURCE_TEXT,
} from '../../wording/figures.ts';
import type { Block, Fact, Section } from '../document/report.ts';
import { capitalised, counted, durationText, type ReportSource } from './report-source.ts';

const UNDETERMINED = 'This drive cannot determine it';

export function calibration({ analysis }: ReportSource): Section {
  const { settings, refined, profile } = analysis;
  return {
    title: 'Calibration',
    blocks: [
      { kind: 'facts', facts: appliedFacts(analysis) },
      ...(profile && settings.profile ? profileBlocks(settings.profile) : []),
      ...(refined ? refinedBlocks(refined) : []),
    ],
  };
}

export function intervalText(interval: Interval, unit: string): string {
  return Number.isFinite(interval.low + interval.high) ? ` (95%: ${formatInterval(interval)}${unit})` : '';
}

function appliedFacts(analysis: Analysis): Fact[] {
  const { declination, stationary, biasSource, sigmaMagSource, mounting } = analysis;
  const modelSigma = Number.isNaN(declination.sigmaDeg) ? '' : ` ± ${formatDeg(declination.sigmaDeg)}`;
  const estimate = formatDeg(analysis.estimatedBiasDeg) + intervalText(analysis.estimatedBiasIntervalDeg, '°');
  const bias = biasSource === 'estimated' ? estimate : formatDeg(analysis.biasDeg);
  const facts: Fact[] = [
    [
      'Declination',
      {
        text:
          declination.source === 'unknown'
            ? 'Unknown'
            : `${formatDeg(declination.appliedDeg)}${modelSigma}, positive east`,
        detail: declination.description,
      },
    ],
    [
      'Mounting bias',
      {
        text: `${bias}, ${BIAS_SOURCE_TEXT[biasSource]}`,
        detail: biasSource === 'estimated' ? undefined : `This drive gives ${estimate}`,
      },
    ],
    [
      'Compass at rest, σ mag',
      {
        text:
          sigmaMagSource === 'unknown'
            ? 'Not measured'
            : `${formatDeg(analysis.sigmaMagDeg)}, ${SIGMA_MAG_SOURCE_TEXT[sigmaMagSource]}`,
        detail: stationary ? stationaryText(stationary) : undefined,
      },
    ],
  ];
  if (formatDeg(analysis.pairedSigmaMagDeg) !== formatDeg(analysis.sigmaMagDeg)) {
    const detail = 'Interpolating between samples averages some noise away. Equation 11 subtracts this figure.';
    facts.push(['σ mag at an epoch', { text: formatDeg(analysis.pairedSigmaMagDeg), detail }]);
  }
  if (mounting.facing !== 'unknown') {
    facts.push([
      'Mounting',
      `The sensor faces ${mounting.facing}${mounting.turnsWrongWay ? ' and turns the wrong way' : ''}`,
    ]);
  }
  if (!analysis.profile) facts.push(['Profile', 'None: iron, deviation and latency are part of the difference']);
  return facts;
}

function stationaryText({
  sigmaMagDeg,
  sigmaIntervalDeg,
  samples,
  durationS,
  driftDeg,
  peakToPeakDeg,
  moved,
}: Stationary): string {
  if (moved) return `The heading moved by ${formatDeg(peakToPeakDeg)} in the ${durationText(durationS)} taken as rest`;
  const sigma = formatDeg(sigmaMagDeg) + intervalText(sigmaIntervalDeg, '°');
  const spread = `drift ${formatDeg(driftDeg)}, peak to peak ${formatDeg(peakToPeakDeg)}`;
  return `At rest in this drive: ${sigma} from ${counted(samples, 'sample')} in ${durationText(durationS)}; ${spread}`;
}

function profileBlocks(profile: Profile): Block[] {
  const { createdUtc, inputs, simulated, pairs, sectorsCovered, rmsDeg, heldOutRmsDeg, declinationDeg, notes } =
    profile.provenance;
  const listed = (...parts: (string | false | null)[]): string => parts.filter(Boolean).join('; ');
  const facts: Fact[] = [
    [
      'Made for',
      listed(profile.vehicle, profile.sensor, `the ${profile.heading} heading`, profile.mirrored && 'mirrored'),
    ],
    [
      'Made from',
      listed(simulated && 'SIMULATED data', inputs.join(', '), createdUtc && `on ${createdUtc.slice(0, 10)}`) ||
        'Not stated',
    ],
    [
      'Its own fit',
      listed(
        pairs !== null && counted(pairs, 'pair'),
        sectorsCovered !== null && `${sectorsCovered} of 12 sectors of heading`,
        rmsDeg !== null && `RMS ${formatDeg(rmsDeg)}`,
        heldOutRmsDeg !== null && `held out ${formatDeg(heldOutRmsDeg)}`,
        declinationDeg !== null && `with a declination of ${formatDeg(declinationDeg)}`,
      ),
    ],
    ['Iron', profile.iron ? storedIronText(profile.iron) : ''],
    ['Deviation', profile.deviation ? deviationText(profile.deviation, null) : ''],
    ['Latency', profile.latencyS === null ? '' : `${formatFigure(profile.latencyS)} s`],
    ['Notes', notes],
  ];
  return [
    { kind: 'subheading', text: `Profile “${profile.name}”` },
    { kind: 'facts', facts: facts.filter(([, value]) => value !== '') },
  ];
}

function refinedBlocks(refined: Refined): Block[] {
  const { iron, ironFit, deviation, latencyS } = refined;
  const latency = `${formatFigure(latencyS)} s${intervalText(refined.latencyIntervalS, ' s')}; the ${latencyS > 0 ? 'GNSS' : 'compass'} is late`;
  const facts: Fact[] = [
    ['Latency', Number.isNaN(latencyS) ? UNDETERMINED : latency],
    [
      'Bias, A',
      formatDeg(refined.biasDeg) +
        intervalText(refined.biasIntervalDeg, '°') +
        (refined.mirrored ? ', with the heading mirrored' : ''),
    ],
    ['Deviation', deviation ? deviationText(deviation, refined.deviationSigma) : UNDETERMINED],
    ['Headings driven', coverageText(refined.coverage)],
    [
      'RMS that is left',
      `${formatDeg(refined.rmsDeg)} over ${counted(refined.pairs, 'pair')}; ${formatDeg(refined.heldOutRmsDeg)} on stretches held out of the fit`,
    ],
  ];
  if (ironFit) facts.unshift(['Iron', iron ? capitalised(ironText(iron, ironFit)) : UNDETERMINED]);
  return [
    { kind: 'subheading', text: 'Refinement, fitted to this drive' },
    { kind: 'facts', facts },
    { kind: 'list', items: [...new Set([...(ironFit?.advice ?? []), ...refined.advice])] },
  ];
}

function storedIronText({ offsetForward, offsetRight, radius, scaleForward, scaleRight, scaleCross }: Iron): string {
  const [forward, right, cross] = [scaleForward, scaleRight, scaleCross].map((scale) => scale.toFixed(3));
  const hard = `Offset ${formatFigure(offsetForward)} forward and ${formatFigure(offsetRight)} right, on a radius of ${formatFigure(radius)}`;
  return `${hard}; scale ${forward} forward, ${right} right and ${cross} across`;
}

function coverageText({ sectorsCovered, sectorCounts }: Coverage): string {
  return `${sectorsCovered} of ${sectorCounts.length} sectors of ${360 / sectorCounts.length}°`;
}
