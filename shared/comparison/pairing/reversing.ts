import type { Reversing } from '../terms/analysis.ts';

/** An epoch whose difference is this far from the usual one is moving backwards. */
export const REVERSING_DEG = 120;

/** Reversing stands apart from the other pairs. An erratic compass, or a wrong bias, fills the angles between. */
export function findReversing(differencesDeg: Float64Array): Reversing | null {
  let opposite = 0;
  let between = 0;
  let forward = 0;
  let forwardSumDeg2 = 0;
  for (let i = 0; i < differencesDeg.length; i++) {
    const sizeDeg = Math.abs(differencesDeg[i]);
    if (sizeDeg > REVERSING_DEG) opposite++;
    if (!(sizeDeg <= REVERSING_DEG)) continue;
    if (sizeDeg > 180 - REVERSING_DEG) between++;
    forward++;
    forwardSumDeg2 += sizeDeg * sizeDeg;
  }
  if (opposite <= between || opposite >= forward) return null;
  return { pairs: opposite, forwardRmsDeg: Math.sqrt(forwardSumDeg2 / forward) };
}
