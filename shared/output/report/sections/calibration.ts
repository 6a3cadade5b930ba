import { forbidsCalibration, voidsFigures } from '../../../analysis/diagnosis/ranking.ts';
import type { Analysis, Refined } from '../../../analysis/types/analysis.ts';
import type { Iron, Profile } from '../../../compass/profile/profile.ts';
import type { Stationary } from '../../../compass/profile/results.ts';
import { doubtTexts } from '../../acceptance/assess-drive.ts';
import { deviationCardOf, deviationCardTable } from '../../answer/deviation-card.ts';
import { deviationText, formatDeg, formatFigure, intervalNote } from '../../wording/figures.ts';
import { counted } from '../../wording/numbers.ts';
import { calibrationFacts } from '../../wording/results.ts';
import { joined } from '../../wording/sentences.ts';
import {
  bullets,
  factBlock,
  factRows,
  folded,
  type Parts,
  paragraph,
  section,
  tableBlocks,
  titled,
} from '../document/blocks.ts';
import type { Section } from '../document/report.ts';
import { durationText, type ReportSource } from './report-source.ts';

export function calibration({ analysis }: ReportSource): Section {
  const { settings, calibrated, stationary, profile, mounting } = analysis;
  const sense = mounting.turnsWrongWay ? ' and turns the wrong way' : '';
  return section(
    'Calibration',
    factRows([
      ['At rest', stationary && stationaryText(stationary)],
      ['Mounting', mounting.facing !== 'unknown' && `The sensor faces ${mounting.facing}${sense}`],
      ['Profile', !profile && 'None: iron, deviation and lag are part of the difference'],
    ]),
    profile && settings.profile && profileBlocks(settings.profile),
    calibrated && !analysis.findings.some(voidsFigures) && fittedBlocks(analysis, calibrated),
  );
}

function fittedBlocks(analysis: Analysis, fit: Refined): Parts {
  const advice = bullets([...doubtTexts(analysis), ...fit.advice]);
  if (!fit.improves) return [paragraph('This drive gives no calibration that improves the heading.'), advice];
  const card = deviationCardOf(analysis);
  return [
    titled('Fitted to this drive', factBlock(calibrationFacts(fit)), advice),
    card && tableBlocks(folded(deviationCardTable(card, analysis.heading.reference))),
    paragraph(
      'To put it into the device, write a correction from the same drive, in the window or with “azimuth correction”.',
    ),
  ];
}

/** Only the fitted terms, for a short report. */
export function calibrationInBrief({ analysis: { calibrated, findings } }: ReportSource): Section {
  const isOffered = calibrated?.improves && !findings.some(forbidsCalibration);
  return section('The fitted calibration', isOffered && factBlock(calibrationFacts(calibrated)));
}

function stationaryText(stationary: Stationary): string {
  const { sigmaMagDeg, sigmaIntervalDeg, samples, durationS, driftDeg, peakToPeakDeg, moved } = stationary;
  if (moved) return `The heading moved by ${formatDeg(peakToPeakDeg)} in the ${durationText(durationS)} taken as rest`;
  const sigma = formatDeg(sigmaMagDeg) + intervalNote(sigmaIntervalDeg);
  const spread = `drift ${formatDeg(driftDeg)}, peak to peak ${formatDeg(peakToPeakDeg)}`;
  return `Sigma ${sigma} from ${counted(samples, 'sample')} in ${durationText(durationS)}; ${spread}`;
}

function profileBlocks({ vehicle, sensor, heading, mirrored, iron, deviation, ...profile }: Profile): Parts {
  const { createdUtc, inputs, simulated, pairs, sectorsCovered, rmsDeg, heldOutRmsDeg, declinationDeg, notes } =
    profile.provenance;
  const day = createdUtc && `on ${createdUtc.slice(0, 10)}`;
  const origin = joined('; ', simulated && 'SIMULATED data', inputs.join(', '), day);
  const fit = joined(
    '; ',
    pairs !== null && counted(pairs, 'pair'),
    sectorsCovered !== null && `${sectorsCovered} of 12 sectors of heading`,
    rmsDeg !== null && `RMS ${formatDeg(rmsDeg)}`,
    heldOutRmsDeg !== null && `held out ${formatDeg(heldOutRmsDeg)}`,
    declinationDeg !== null && `with a declination of ${formatDeg(declinationDeg)}`,
  );
  const facts = factRows([
    ['Made for', joined('; ', vehicle, sensor, `the ${heading} heading`, mirrored && 'mirrored')],
    ['Made from', origin || 'Not stated'],
    ['Its own fit', fit],
    ['Iron', iron && storedIronText(iron)],
    ['Deviation', deviation && deviationText(deviation, null)],
    ['Lag', profile.latencyS !== null && `${formatFigure(profile.latencyS)} s`],
    ['Notes', notes],
  ]);
  return titled(`Profile “${profile.name}”`, facts);
}

function storedIronText({ offsetForward, offsetRight, radius, scaleForward, scaleRight, scaleCross }: Iron): string {
  const [forward, right, cross] = [scaleForward, scaleRight, scaleCross].map((scale) => scale.toFixed(3));
  const hard = `Offset ${formatFigure(offsetForward)} forward and ${formatFigure(offsetRight)} right, on a radius of ${formatFigure(radius)}`;
  return `${hard}; scale ${forward} forward, ${right} right and ${cross} across`;
}
