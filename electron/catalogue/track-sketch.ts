import type { TrackSketch } from '../../shared/contract/catalogue.ts';
import type { Fix } from '../../shared/model/sink.ts';

const MOST_POINTS = 2000;

/** An even sample of the positions decoded so far, to look at while the rest is. */
export function sketchTrack(): { sketch: TrackSketch; onFix(fix: Fix): void } {
  const sketch: TrackSketch = { latDeg: [], lonDeg: [] };
  let [seen, stride] = [0, 1];
  function onFix({ latDeg, lonDeg }: Fix): void {
    if (seen++ % stride !== 0 || Number.isNaN(latDeg + lonDeg)) return;
    sketch.latDeg.push(latDeg);
    if (sketch.lonDeg.push(lonDeg) < MOST_POINTS) return;
    for (const name of ['latDeg', 'lonDeg'] as const) sketch[name] = sketch[name].filter((_, i) => i % 2 === 0);
    stride *= 2;
  }
  return { sketch, onFix };
}
