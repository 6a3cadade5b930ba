import { headingCoverage } from '../../compass/profile/coverage.ts';
import { UT_PER_MILLIGAUSS } from '../../compass/three-axis/autopilots/autopilot.ts';
import { compose, linear } from '../../compass/three-axis/model.ts';
import { norm, rotationFromAxes, transpose } from '../../math/rotations.ts';
import { angleSeries, anglesAt } from '../../math/series/angle-series.ts';
import { wrap180Deg, wrap360Deg } from '../../math/series/angles.ts';
import { LatestResult } from '../../math/series/latest-result.ts';
import { estimateRms, UNKNOWN_INTERVAL } from '../../math/statistics/interval.ts';
import { mean } from '../../math/statistics/samples.ts';
import type { Track } from '../../model/track.ts';
import { type Attitude, attitudeColumns } from '../../reference/attitude/attitude.ts';
import type { Reference } from '../../reference/reference.ts';
import type { Paired } from '../analyse.ts';
import { asPartsOf, rank } from '../diagnosis/ranking.ts';
import { headingGap } from '../diagnosis/set-up-causes.ts';
import { cause, plainSize, severityOf } from '../evidence/cause.ts';
import { compareBands } from '../installed/bands.ts';
import { compareAsPaper } from '../installed/compare.ts';
import { valuesAt } from '../pairing/differences.ts';
import { originOf } from '../pairing/north-and-axes.ts';
import type { Figures, Platform, RefinedFigures } from '../types/analysis.ts';
import type { Cause } from '../types/finding.ts';
import { ATTITUDE, type Flight, type FlightCompass } from '../types/flight.ts';

/** A motors' field of this share of the Earth's matters on other headings, whatever it did on these. */
const LARGE_MOTOR_SHARE = 0.1;

export const NO_MOUNTING: Figures['mounting'] = { facing: 'unknown', turnsWrongWay: false, suggestedAxes: null };

const references = new LatestResult<Reference>();

/** Only while moving: on the ground, the field is that of whatever lies there. */
export function attitudeReference(attitude: Attitude, track: Track): Reference {
  return references.of(attitude, [], () => {
    const { startS, endS } = attitude.moving;
    const timesS = track.timeS.map((timeS) => (timeS >= startS && timeS <= endS ? timeS : Number.NEGATIVE_INFINITY));
    const { yawDeg: headingDeg, yawSigmaDeg: sigmaDeg } = attitudeColumns(attitude, timesS);
    return { kind: ATTITUDE, sources: [ATTITUDE], headingDeg, sigmaDeg, slips: false, holdsAtRest: true };
  });
}

/** As `analyse`, with the calibration and the causes read from the three-axis fit. */
export function analyseFlight(
  { input, settings, heading, stage, epochs }: Paired,
  platform: Platform,
  flight: Flight,
  fit: FlightCompass,
): { figures: Figures; causes: Cause[] } {
  const { figures: installed, pairs } = compareAsPaper(input, heading, stage, epochs, settings);
  const { series, source, rmsDeg } = installed;
  const fittedErrors = angleSeries(fit.series.timeS, fit.series.fittedErrorDeg.map(wrap360Deg));
  const leftDeg = anglesAt(fittedErrors, series.timeS, 0).map(wrap180Deg);
  const compassDeg = series.azimuthDeg.map((deg, i) => wrap360Deg(deg - leftDeg[i] - installed.declination.appliedDeg));
  const unknownNoise = { sigmaDeg: Number.NaN, interval: UNKNOWN_INTERVAL };
  const { axes } = heading.model.choice;
  const toSensor = linear(axes ? transpose(rotationFromAxes(axes)) : 1);
  const correction = fit.source === source ? compose(fit.correction, fit.asFlown) : fit.correction;
  const doubtDeg = fit.doubt === 'unexplained' ? fit.fitted.headingDeg : fit.circleSigmaDeg;
  const calibrated: RefinedFigures = {
    threeAxis: {
      ...compose(toSensor, correction),
      load: norm(correction.perLoad) > 0 ? flight.load : null,
      strength: flight.field.totalUt,
    },
    // The three-axis form holds the mounting too.
    ...{ biasDeg: 0, biasIntervalDeg: UNKNOWN_INTERVAL, latencyS: -fit.lagS, latencyIntervalS: UNKNOWN_INTERVAL },
    ...{ deviation: null, deviationSigma: null, iron: null, ironFit: null, mirrored: false, attitudeIgnored: false },
    ...{ averagedOverS: 0, slip: { current: null, leverArmM: null }, reversing: null, speedFit: null, remarks: [] },
    ...{ terms: ['iron'], sigmaMagDeg: Number.NaN, pairs: fit.samples, improves: fit.status === 'improved' },
    coverage: headingCoverage(valuesAt(compassDeg, epochs.rows)),
    rmsDeg: fit.inSample.headingDeg,
    heldOutRmsDeg: fit.fitted.headingDeg,
    heldOutIntervalDeg: estimateRms(fit.series.fittedErrorDeg).interval,
    doubts: fit.doubt
      ? [{ cause: fit.doubt === 'unexplained' ? 'disturbance' : 'one-heading', sizeDeg: doubtDeg }]
      : [],
    budget: [...installed.budget, { step: 'iron', rmsDeg: fit.inSample.headingDeg, applied: true }],
    bands: compareBands({ ...pairs, differenceDeg: valuesAt(leftDeg, epochs.rows) }, settings, unknownNoise),
  };
  const slides = platform.kind === 'multirotor';
  const figures: Figures = {
    ...installed,
    ...{ platform, flight, calibrated, mounting: NO_MOUNTING, compassShare: null, allSamples: null, disturbances: [] },
    refined: settings.refine ? calibrated : null,
    budget: settings.refine ? calibrated.budget : installed.budget,
    sideslip: slides ? null : installed.sideslip,
    azimuthQuality: { basis: 'installed', bands: installed.bands, speedFit: null },
    series: {
      ...series,
      ...(slides && { sideslipDeg: stage.unknown }),
      refinedDifferenceDeg: leftDeg,
      refinedCompassDeg: compassDeg,
    },
  };
  return { figures, causes: asPartsOf(rmsDeg, rank([...causesOf(flight, fit), headingGap(figures, originOf(input))])) };
}

function causesOf({ autopilot, load, field }: Flight, fit: FlightCompass): Cause[] {
  const { source, rotation, supported, status, doubt, flown, fitted, motorMg, motorDeg, offsetMg } = fit;
  const sized = (partDeg: number, sizeDeg = partDeg): Partial<Cause> => ({
    evidence: { threeAxis: { source, autopilot, load, rotation, fitted, motorMg, motorDeg, offsetMg } },
    actions: autopilot || !fit.changed ? [] : [{ type: 'calibrate' }],
    partDeg,
    size: plainSize(sizeDeg, 'deg'),
  });
  const gainDeg = Math.sqrt(Math.max(0, flown.headingDeg ** 2 - fitted.headingDeg ** 2));
  const motorPartDeg = Math.min(motorDeg, gainDeg);
  const byMotors = supported.includes('load');
  const isLarge = norm(motorMg) * mean(fit.series.load) * UT_PER_MILLIGAUSS > LARGE_MOTOR_SHARE * field.totalUt;
  const byIron = supported.some((group) => group !== 'load') || (!byMotors && status === 'improved');
  const graded = (partDeg: number, large = false): Cause['severity'] =>
    status === 'as-good' ? 'note' : supported.length === 0 ? 'caution' : severityOf(partDeg, large);
  return [
    rotation.wrong && cause('wrong-rotation', 'fault', sized(gainDeg, rotation.errorDeg)),
    byMotors && cause('motor-interference', graded(motorPartDeg, isLarge), sized(motorPartDeg, motorDeg)),
    byIron && !rotation.wrong && cause('deviation', graded(gainDeg, true), sized(gainDeg)),
    doubt === 'unexplained' &&
      cause('disturbance', severityOf(fitted.headingDeg), { ...sized(fitted.headingDeg), actions: [] }),
  ].filter((each) => each !== false);
}
