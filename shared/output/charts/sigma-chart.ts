import type { Analysis, Band } from '../../analysis/types/analysis.ts';
import { PAPER_TABLE_2, predictedSigmaDeg } from '../../azimuth/prediction.ts';
import { SPEED_UNITS } from '../../math/series/speed-units.ts';
import { type ChartSource, logAxis } from './chart-source.ts';
import type { Axis, ChartDefinition, ColourRole, Mark, MarkSeries, PathSeries } from './plotting/chart-definition.ts';

const CURVE_POINTS = 60;

export function sigmaChart(source: ChartSource): ChartDefinition {
  const { analysis, speedUnit = SPEED_UNITS.mps, paperPoints = false } = source;
  const { perMps } = speedUnit;
  const symbols = symbolSeries(analysis, perMps, paperPoints).filter(({ marks }) => marks.length > 0);
  const marks = symbols.flatMap((series) => series.marks);
  const predicts = paperPoints || analysis.sigmaVelocitySource !== 'paper';
  const predictedAt = (speed: number): number => predictedSigmaDeg(analysis.sigmaVelocityMps, speed / perMps);
  const speeds = marks.map((mark) => mark.x);
  const sigmasDeg = marks.flatMap((mark) => [mark.y, mark.high ?? mark.y, predicts ? predictedAt(mark.x) : mark.y]);
  const [x, y] = [logAxis(`Speed (${speedUnit.label})`, speeds), logAxis('Sigma (°)', sigmasDeg)];
  const sigmaVelocity = `${Number((analysis.sigmaVelocityMps * perMps).toPrecision(2))} ${speedUnit.label}`;
  const curves = predicts ? [curve(x, predictedAt, `Predicted for ${sigmaVelocity}`, 'prediction')] : [];
  const fit = analysis.azimuthQuality.speedFit;
  if (fit && analysis.verdict.kind !== 'bad-compass') {
    const fittedAt = (speed: number): number =>
      Math.hypot(fit.sigmaCompassDeg, predictedSigmaDeg(fit.sigmaVelocityMps, speed / perMps));
    curves.push({ ...curve(x, fittedAt, 'Fit across speeds', 'muted'), dashed: true });
  }
  const onTheAxis = (mark: Mark): Mark => (mark.low === undefined ? mark : { ...mark, low: Math.max(mark.low, y.min) });
  return {
    title: 'Sigma against speed',
    caption:
      'Each band at its mean speed, with its 95% interval. Both scales are logarithmic, so a steady velocity error gives a straight line.',
    x,
    y,
    series: [...curves, ...symbols.map((series) => ({ ...series, marks: series.marks.map(onTheAxis) }))],
  };
}

function symbolSeries(analysis: Analysis, perMps: number, paperPoints: boolean): MarkSeries[] {
  const { bands: installed, azimuthQuality, verdict, settings } = analysis;
  const judgesReceiver = verdict.kind !== 'bad-compass' && settings.referenceHeading === null;
  const bands = judgesReceiver ? azimuthQuality.bands : [];
  const calibrated = azimuthQuality.basis === 'calibrated' ? azimuthQuality.bands : [];
  const marksOf = (of: Band[], markOf: (band: Band) => Omit<Mark, 'x'>): Mark[] =>
    of.map((band) => ({ x: band.meanSpeedMps * perMps, ...markOf(band) })).filter((mark) => mark.y > 0);
  const rms = (band: Band): Omit<Mark, 'x'> => ({ y: band.rmsDeg, ...band.rmsIntervalDeg });
  const separated = marksOf(bands, (band) => ({ y: band.sigmaGnssDeg, ...band.sigmaGnssIntervalDeg }));
  const bounded = bands.filter((band) => band.belowCompassNoise);
  const bounds = marksOf(bounded, (band) => ({ y: band.sigmaGnssIntervalDeg.high }));
  const paper = (paperPoints ? PAPER_TABLE_2 : []).map((row) => ({ x: row.speedMps * perMps, y: row.sigmaGnssDeg }));
  const kind = 'marks';
  return [
    { kind, shape: 'diamond', label: 'Li et al. 2017, Table 2', colour: 'reference', marks: paper },
    { kind, shape: 'square', label: 'As installed', colour: 'difference', marks: marksOf(installed, rms) },
    { kind, shape: 'square', label: 'After calibration', colour: 'refined', marks: marksOf(calibrated, rms) },
    { kind, shape: 'circle', label: 'GNSS sigma', colour: 'heading', marks: separated },
    { kind, shape: 'down', label: 'GNSS sigma, at most', colour: 'heading', marks: bounds },
  ];
}

function curve({ min, max }: Axis, at: (speed: number) => number, label: string, colour: ColourRole): PathSeries {
  const x = Float64Array.from({ length: CURVE_POINTS + 1 }, (_, i) => min * (max / min) ** (i / CURVE_POINTS));
  return { kind: 'path', label, colour, x, y: x.map(at) };
}
