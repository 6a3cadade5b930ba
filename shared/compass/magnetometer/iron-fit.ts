import { blockOf } from '../../math/least-squares.ts';
import { pickRows } from '../../math/series/table.ts';
import { robustSigma, rootMeanSquare, spreadIndices } from '../../math/statistics/samples.ts';
import { headingCoverage } from '../profile/coverage.ts';
import type { Remark } from '../profile/remarks.ts';
import type { Coverage, IronFit } from '../profile/results.ts';
import { type Ellipse, fitEllipse, measureAgainst } from './ellipse.ts';
import { ironFromTurning } from './field-response.ts';
import { fieldHeadingDeg, type LevelField } from './level-field.ts';

const MOST_SAMPLES = 8000;
const FEWEST_SAMPLES = 20;
const SECTORS_FOR_HARD_IRON = 6;
const SECTORS_FOR_SOFT_IRON = 10;
/** Noise about a single heading can be fitted by a tiny circle, but scatters about it by 35% or more. */
const LARGEST_RELATIVE_SCATTER = 0.2;
/** Soft iron is kept only if it cuts the scatter to this share, as two more terms always gain a little. */
const SCATTER_SHARE_FOR_SOFT_IRON = 0.9;
/** Noise that wanders can pass for a circle too, but then one part of it does not predict another. */
const LARGEST_RELATIVE_OFFSET_SIGMA = 0.35;
const HELD_OUT_BLOCKS = 5;

interface Candidate extends Ellipse {
  scatter: number;
  residuals: Float64Array;
  coverage: Coverage;
}

/** Hard and soft iron in the horizontal plane: a car hardly tilts, so its drive says nothing of the vertical. */
export function fitIron(samples: LevelField): IronFit {
  const headingAt = (row: number): number => fieldHeadingDeg(samples.forward[row], samples.right[row]);
  const known = spreadIndices(samples.length, MOST_SAMPLES).filter((row) => !Number.isNaN(headingAt(row)));
  const field = pickRows(samples, known);
  const circle = candidate(field, false);
  if (!circle) return undetermined(headingCoverage(Array.from(known, headingAt)), { kind: 'no-field-circle' });
  if (circle.coverage.sectorsCovered < SECTORS_FOR_HARD_IRON) return undetermined(circle.coverage);
  const allRound = circle.coverage.sectorsCovered >= SECTORS_FOR_SOFT_IRON;
  const ellipse = allRound ? candidate(field, true) : null;
  const best = ellipse && ellipse.scatter < SCATTER_SHARE_FOR_SOFT_IRON * circle.scatter ? ellipse : circle;
  return {
    iron: best.iron,
    soft: best === ellipse,
    aided: false,
    offsetSigma: best.offsetSigma,
    residualPercent: 100 * rootMeanSquare(best.residuals),
    heldOutResidualPercent: 100 * heldOutResidual(field, best === ellipse),
    coverage: best.coverage,
    remarks: allRound ? [] : [needsHeadings(true, best.coverage)],
  };
}

/** As `fitIron`, with each sample's azimuth to confirm that the vehicle turned, and to help with a disturbed field. */
export function fitIronWhileDriving(field: LevelField, azimuthsDeg: Float64Array): IronFit {
  const coverage = headingCoverage(azimuthsDeg);
  if (coverage.sectorsCovered < SECTORS_FOR_HARD_IRON) return undetermined(coverage);
  const fit = fitIron(field);
  const aided = fit.iron ? null : ironFromTurning(field, azimuthsDeg);
  if (!aided) return fit;
  const residualPercent = 100 * rootMeanSquare(measureAgainst(field, aided.iron).residuals);
  return { ...undetermined(coverage, { kind: 'iron-from-azimuth' }), ...aided, aided: true, residualPercent };
}

function needsHeadings(soft: boolean, { sectorsCovered }: Coverage): Remark {
  return { kind: 'iron-needs-headings', soft, sectorsCovered };
}

function undetermined(coverage: Coverage, remark = needsHeadings(false, coverage)): IronFit {
  const unknown = { offsetSigma: Number.NaN, residualPercent: Number.NaN, heldOutResidualPercent: Number.NaN };
  return { iron: null, soft: false, aided: false, ...unknown, coverage, remarks: [remark] };
}

function candidate(field: LevelField, soft: boolean): Candidate | null {
  const ellipse = field.length >= FEWEST_SAMPLES ? fitEllipse(field, soft) : null;
  if (!ellipse || ellipse.offsetSigma > LARGEST_RELATIVE_OFFSET_SIGMA * ellipse.iron.radius) return null;
  const { headingsDeg, residuals } = measureAgainst(field, ellipse.iron);
  const scatter = robustSigma(residuals);
  if (scatter > LARGEST_RELATIVE_SCATTER) return null;
  return { ...ellipse, scatter, residuals, coverage: headingCoverage(headingsDeg) };
}

function heldOutResidual(field: LevelField, soft: boolean): number {
  const rows = spreadIndices(field.length, field.length);
  const blockRms = Array.from({ length: HELD_OUT_BLOCKS }, (_, block) => {
    const inBlock = (row: number): boolean => blockOf(row, field.length, HELD_OUT_BLOCKS) === block;
    const others = rows.filter((row) => !inBlock(row));
    const fit = fitEllipse(pickRows(field, others), soft);
    return fit ? rootMeanSquare(measureAgainst(pickRows(field, rows.filter(inBlock)), fit.iron).residuals) : Number.NaN;
  });
  return blockRms.some(Number.isNaN) ? Number.NaN : rootMeanSquare(blockRms);
}
