import type { LevelField } from '../../../../shared/compass/magnetometer/level-field.ts';
import { RAD_PER_DEG } from '../../../../shared/math/series/angles.ts';
import { mean } from '../../../../shared/math/statistics/moments.ts';
import { extentOf } from '../../../../shared/output/charts/chart-source.ts';
import type {
  ChartDefinition,
  ColourRole,
  Series,
} from '../../../../shared/output/charts/plotting/chart-definition.ts';

const CIRCLE_STEP_DEG = 5;
const HEADROOM = 1.15;

function strengths({ forward, right }: LevelField): Float64Array {
  return forward.map((value, i) => Math.hypot(value, right[i])).filter((strength) => !Number.isNaN(strength));
}

/** How much the horizontal strength varies with heading, which without iron it does not. */
export function strengthSpreadPercent(field: LevelField): number {
  const known = strengths(field);
  const meanStrength = mean(known);
  return 100 * Math.sqrt(mean(known.map((strength) => (strength / meanStrength - 1) ** 2)));
}

/** The horizontal field about zero, with the circle that it would lie on without iron, if that is known. */
export function fieldChart(
  field: LevelField,
  look: { title: string; caption: string; colour: ColourRole; unit: string; radius?: number },
): ChartDefinition {
  const { title, caption, colour, unit, radius } = look;
  const reach = HEADROOM * Math.max(extentOf(strengths(field)).max, radius ?? 0) || 1;
  const anglesRad = Float64Array.from(
    { length: 360 / CIRCLE_STEP_DEG + 1 },
    (_, i) => i * CIRCLE_STEP_DEG * RAD_PER_DEG,
  );
  const series: Series[] = [{ kind: 'dots', label: '', colour, x: field.right, y: field.forward }];
  if (radius) {
    const [x, y] = [Math.sin, Math.cos].map((along) => anglesRad.map((angleRad) => radius * along(angleRad)));
    series.unshift({ kind: 'path', label: '', colour: 'muted', x, y });
  }
  const axis = { scale: 'linear', min: -reach, max: reach } as const;
  return {
    title,
    caption,
    x: { ...axis, label: `To the right (${unit})` },
    y: { ...axis, label: `Forward (${unit})` },
    equalScales: true,
    series,
  };
}
