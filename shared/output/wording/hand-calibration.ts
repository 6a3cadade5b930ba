import type { HandFit } from '../../compass/hand/hand-fit.ts';
import { hardIronOf } from '../../compass/profile/profile.ts';
import { nearestAxis } from '../../math/rotations.ts';
import { formatFigure } from './figures.ts';

const WELL_COVERED_PERCENT = 75;
const POOR_SCATTER_PERCENT = 3;

export function handHeadline({ threeAxis, scatterBeforePercent, heldOutScatterPercent }: HandFit): string {
  if (!threeAxis) return 'Cannot tell the calibration yet.';
  return `Calibrated, the error of the field's strength goes from ${scatterBeforePercent.toFixed(1)}% to ${heldOutScatterPercent.toFixed(1)}%, held out.`;
}

/** What to do next, or nothing. */
export function handAdvice({ problem, coveredPercent, leastCovered, heldOutScatterPercent }: HandFit): string[] {
  const keepClear = 'Turn it slowly in one place, a metre or more from steel, magnets and cables.';
  if (problem === 'no-sphere')
    return [`The samples lie on no sphere: the sensor was at rest, or the field around it changed. ${keepClear}`];
  return [
    (problem !== null || coveredPercent < WELL_COVERED_PERCENT) &&
      `${problem ? 'Too few directions are covered.' : 'Some directions are missing.'} Turn the sensor about all three axes, and upside down. Its ${nearestAxis(leastCovered)} axis has pointed along the field least.`,
    heldOutScatterPercent > POOR_SCATTER_PERCENT &&
      `That error is large, so the sensor is noisy or the field was not even. ${keepClear}`,
  ].filter((advice) => advice !== false);
}

export function handFacts({ threeAxis, samples, coveredPercent, offsetSigma }: HandFit, unit: string): string[][] {
  const covered = ['Covered', `${coveredPercent.toFixed(0)}% of all directions, by ${samples} samples`];
  if (!threeAxis) return [covered];
  const offsets = hardIronOf(threeAxis).map((value) => value.toFixed(2));
  const rows = threeAxis.matrix.map((row) => row.map((value) => Number(value.toFixed(4)).toFixed(4)).join(' '));
  return [
    covered,
    ['Hard iron', `${offsets.join(', ')} ${unit} in x, y, z (± ${formatFigure(offsetSigma)}), to subtract`],
    ['Soft iron', `${rows.join('; ')}, to multiply by`],
    ['Field strength', `${formatFigure(threeAxis.strength)} ${unit}`],
  ];
}
