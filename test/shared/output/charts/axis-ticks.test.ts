import { describe, expect, it } from 'vitest';
import { axisTicks } from '../../../../shared/output/charts/plotting/axis-ticks.ts';

const labels = (axis, most) => axisTicks({ label: '', ...axis }, most).map((tick) => tick.label);
const NEW_YEAR_S = Date.UTC(2025, 0, 1) / 1000;

describe('axis ticks', () => {
  it('are round numbers without binary noise', () => {
    expect(labels({ scale: 'linear', min: -0.12, max: 0.3 }, 5)).toEqual(['−0.1', '0', '0.1', '0.2', '0.3']);
  });

  it('fall on the points of the compass', () => {
    expect(labels({ scale: 'angle', min: 0, max: 360 }, 5)).toEqual(['0', '90', '180', '270', '360']);
  });

  it('follow the UTC clock across midnight, with seconds only when zoomed in', () => {
    const around = (spanS) => labels({ scale: 'utc', min: NEW_YEAR_S - spanS, max: NEW_YEAR_S + spanS }, 3);
    expect(around(700)).toEqual(['23:50', '00:00', '00:10']);
    expect(around(12)).toEqual(['23:59:50', '00:00:00', '00:00:10']);
    expect(around(0.6)).toEqual(['23:59:59.5', '00:00:00.0', '00:00:00.5']);
  });

  it('count from the start when there is no date', () => {
    const axis = { scale: 'elapsed', min: 77, max: 77 + 4000, originS: 77 };
    expect(labels(axis, 3)).toEqual(['0:00:00', '0:30:00', '1:00:00']);
  });

  it('thin out to powers of ten on a wide logarithmic axis', () => {
    expect(labels({ scale: 'log', min: 0.7, max: 30 }, 6)).toEqual(['1', '2', '5', '10', '20']);
    expect(labels({ scale: 'log', min: 0.07, max: 3000 }, 6)).toEqual(['0.1', '1', '10', '100', '1000']);
  });
});
