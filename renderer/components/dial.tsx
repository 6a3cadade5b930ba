import type { JSX } from 'preact';
import { RAD_PER_DEG } from '../../shared/math/series/angles.ts';
import './dial.css';

const RADIUS = 96;
const CARDINALS: Record<number, string> = { 0: 'N', 90: 'E', 180: 'S', 270: 'W' };

/** SVG coordinates of a point at a bearing from the centre. */
export function polar(bearingDeg: number, radius: number): { x: number; y: number } {
  return { x: radius * Math.sin(bearingDeg * RAD_PER_DEG), y: -radius * Math.cos(bearingDeg * RAD_PER_DEG) };
}

function ticks(stepDeg: number, length: number): string {
  return Array.from({ length: 360 / stepDeg }, (_, i) => {
    const [outer, inner] = [polar(i * stepDeg, RADIUS), polar(i * stepDeg, RADIUS - length)];
    return `M${outer.x} ${outer.y}L${inner.x} ${inner.y}`;
  }).join('');
}

/** For an SVG that reaches 100 from its centre. */
export function Dial(): JSX.Element {
  return (
    <>
      <circle class="dial" r={RADIUS} />
      <path class="dial-ticks" d={ticks(5, 4)} />
      <path class="dial-ticks major" d={ticks(30, 9)} />
      {Array.from({ length: 12 }, (_, i) => 30 * i).map((deg) => (
        <text key={deg} class={deg in CARDINALS ? 'dial-label cardinal' : 'dial-label'} {...polar(deg, 74)}>
          {CARDINALS[deg] ?? deg}
        </text>
      ))}
    </>
  );
}
