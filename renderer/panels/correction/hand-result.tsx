import type { JSX } from 'preact';
import { BANDS, type HandFit, SECTORS_IN_BAND } from '../../../shared/compass/hand/hand-fit.ts';
import { handAdvice, handFacts, handHeadline } from '../../../shared/output/wording/hand-calibration.ts';
import { Callout } from '../../components/callout.tsx';
import { polar } from '../../components/dial.tsx';
import './hand-result.css';

const RADIUS = 42;
const RINGS = BANDS / 2;

/** Each half of the sphere is a disc about its pole, with +x up. Cells of equal area stay so. */
function cellPath(cell: number): string {
  const band = Math.floor(cell / SECTORS_IN_BAND);
  const ring = band < RINGS ? band : BANDS - 1 - band;
  const [inner, outer] = [ring, ring + 1].map((edge) => RADIUS * Math.sqrt(edge / RINGS));
  const corner = (side: number, radius: number): string => {
    const { x, y } = polar((((cell % SECTORS_IN_BAND) + side) * 360) / SECTORS_IN_BAND, radius);
    return `${x + (band < RINGS ? -50 : 50)} ${y}`;
  };
  return `M${corner(0, inner)}L${corner(0, outer)}A${outer} ${outer} 0 0 1 ${corner(1, outer)}L${corner(1, inner)}A${inner} ${inner} 0 0 0 ${corner(0, inner)}Z`;
}

/** The directions from which the sensor has seen the field, and what they give. */
export function HandResult({ fit, unit }: { fit: HandFit; unit: string }): JSX.Element {
  const coverage = `${fit.coveredPercent.toFixed(0)}% of directions covered`;
  return (
    <>
      <div class="hand-result">
        <svg viewBox="-100 -52 200 110" role="img" aria-label={coverage}>
          {fit.cellCounts.map((count, cell) => (
            <path key={cell} class={count > 0 ? 'covered' : undefined} d={cellPath(cell)} />
          ))}
          {['+z', '−z'].map((pole, half) => (
            <g key={pole} transform={`translate(${100 * half - 50})`}>
              <text y="-45">+x</text>
              <text y="54">Field along {pole}</text>
            </g>
          ))}
        </svg>
        <div>
          <strong>{handHeadline(fit)}</strong>
          {handFacts(fit, unit).map(([label, text]) => (
            <p key={label} class="small">
              <span class="muted">{label}:</span> {text}
            </p>
          ))}
        </div>
      </div>
      <Callout tone={fit.threeAxis ? 'info' : 'warning'}>{handAdvice(fit).join(' ')}</Callout>
    </>
  );
}
