import { forbidsCalibration, voidsFigures } from '../../../analysis/diagnosis/ranking.ts';
import type { Analysis, Refined } from '../../../analysis/types/analysis.ts';
import type { Iron, Profile } from '../../../compass/profile/profile.ts';
import type { Stationary } from '../../../compass/profile/results.ts';
import { withoutFlags } from '../../../text/without-flags.ts';
import { doubtTexts } from '../../acceptance/assess-drive.ts';
import { deviationCardOf, deviationCardTable } from '../../answer/deviation-card.ts';
import type { WordedTable } from '../../wording/answers.ts';
import { deviationText, formatDeg, formatFigure, intervalNote } from '../../wording/figures.ts';
import { counted } from '../../wording/numbers.ts';
import { calibrationFacts } from '../../wording/results.ts';
import type { Block, Fact, Section } from '../document/report.ts';
import { durationText, type ReportSource } from './report-source.ts';
import { factBlock, tableBlocks } from './worded-blocks.ts';

export function calibration({ analysis }: ReportSource): Section {
  const { settings, calibrated, stationary, profile, mounting } = analysis;
  const facts: (Fact | false | null)[] = [
    stationary && ['At rest', stationaryText(stationary)],
    mounting.facing !== 'unknown' && [
      'Mounting',
      `The sensor faces ${mounting.facing}${mounting.turnsWrongWay ? ' and turns the wrong way' : ''}`,
    ],
    !profile && ['Profile', 'None: iron, deviation and lag are part of the difference'],
  ];
  return {
    title: 'Calibration',
    blocks: [
      { kind: 'facts', facts: facts.filter((fact) => !!fact) },
      ...(profile && settings.profile ? profileBlocks(settings.profile) : []),
      ...(calibrated && !analysis.findings.some(voidsFigures) ? fittedBlocks(analysis, calibrated) : []),
    ],
  };
}

function fittedBlocks(analysis: Analysis, fit: Refined): Block[] {
  const advice: Block = { kind: 'list', items: [...doubtTexts(analysis), ...fit.advice].map(withoutFlags) };
  if (!fit.improves)
    return [{ kind: 'paragraph', text: 'This drive gives no calibration that improves the heading.' }, advice];
  const card = deviationCardOf(analysis);
  return [
    { kind: 'subheading', text: 'Fitted to this drive' },
    factBlock(calibrationFacts(fit)),
    advice,
    ...(card ? tableBlocks(folded(deviationCardTable(card, analysis.heading.reference))) : []),
    {
      kind: 'paragraph',
      text: 'To put it into the device, write a correction from the same drive, in the window or with “azimuth correction”.',
    },
  ];
}

/** Only the fitted terms, for a short report. */
export function calibrationInBrief({ analysis: { calibrated, findings } }: ReportSource): Section {
  const fit = calibrated?.improves && !findings.some(forbidsCalibration) ? calibrated : null;
  return { title: 'The fitted calibration', blocks: fit ? [factBlock(calibrationFacts(fit))] : [] };
}

/** The second half of the rows beside the first. */
function folded(table: WordedTable): WordedTable {
  const half = table.rows.length / 2;
  return {
    ...table,
    head: [...table.head, ...table.head],
    rows: table.rows.slice(0, half).map((row, i) => [...row, ...table.rows[half + i]]),
  };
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
  const sigma = formatDeg(sigmaMagDeg) + intervalNote(sigmaIntervalDeg);
  const spread = `drift ${formatDeg(driftDeg)}, peak to peak ${formatDeg(peakToPeakDeg)}`;
  return `Sigma ${sigma} from ${counted(samples, 'sample')} in ${durationText(durationS)}; ${spread}`;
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
    ['Lag', profile.latencyS === null ? '' : `${formatFigure(profile.latencyS)} s`],
    ['Notes', notes],
  ];
  return [
    { kind: 'subheading', text: `Profile “${profile.name}”` },
    { kind: 'facts', facts: facts.filter(([, value]) => value !== '') },
  ];
}

function storedIronText({ offsetForward, offsetRight, radius, scaleForward, scaleRight, scaleCross }: Iron): string {
  const [forward, right, cross] = [scaleForward, scaleRight, scaleCross].map((scale) => scale.toFixed(3));
  const hard = `Offset ${formatFigure(offsetForward)} forward and ${formatFigure(offsetRight)} right, on a radius of ${formatFigure(radius)}`;
  return `${hard}; scale ${forward} forward, ${right} right and ${cross} across`;
}
