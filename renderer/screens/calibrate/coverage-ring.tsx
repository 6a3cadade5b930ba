import type { JSX } from 'preact';
import { FEWEST_SAMPLES_IN_SECTOR, SECTORS } from '../../../shared/compass/profile/coverage.ts';
import type { Coverage } from '../../../shared/compass/profile/results.ts';
import { polar } from '../../components/dial.tsx';

const RADIUS = 40;
const SECTOR_DEG = 360 / SECTORS;
const PARTING_DEG = 1.5;

function arc(sector: number): string {
  const from = polar(sector * SECTOR_DEG + PARTING_DEG, RADIUS);
  const to = polar((sector + 1) * SECTOR_DEG - PARTING_DEG, RADIUS);
  return `M${from.x} ${from.y}A${RADIUS} ${RADIUS} 0 0 1 ${to.x} ${to.y}`;
}

/** North is up. A sector that was driven is thick as well as coloured. */
export function CoverageRing({ coverage }: { coverage: Coverage }): JSX.Element {
  const label = `${coverage.sectorsCovered} of ${SECTORS} sectors of heading covered`;
  return (
    <svg class="coverage-ring" viewBox="-50 -50 100 100" role="img" aria-label={label}>
      {coverage.sectorCounts.map((count, sector) => (
        <path key={sector} class={count >= FEWEST_SAMPLES_IN_SECTOR ? 'covered' : undefined} d={arc(sector)} />
      ))}
      <text class="coverage-count" y="3">{`${coverage.sectorsCovered}/${SECTORS}`}</text>
      <text y="17">headings</text>
    </svg>
  );
}
