import { DEG_PER_RAD, RAD_PER_DEG, wrap180Deg } from '../../../shared/series/angles.ts';

/** Differences are summed by sector, so that a bias found later can be removed across ±180°. */
const SECTOR_DEG = 2;
const SECTORS = 360 / SECTOR_DEG;

interface SumsOfBand {
  minMps: number;
  pairs: number;
  speedMps: number;
  predictedDeg2: number;
  sectorPairs: number[];
  sectorDeg: number[];
  sectorDeg2: number[];
}

/** All that the paper's table needs of any number of pairs, in fixed memory, and as plain JSON. */
export interface BandSums {
  sin: number;
  cos: number;
  bands: SumsOfBand[];
}

export interface RunningBand {
  minMps: number;
  maxMps: number;
  pairs: number;
  meanSpeedMps: number;
  rmsDeg: number;
  predictedDeg: number;
}

export function emptyBandSums(minSpeedMps: number, edgesMps: readonly number[]): BandSums {
  const zeros = (): number[] => new Array(SECTORS).fill(0);
  const bands = [minSpeedMps, ...edgesMps.filter((edgeMps) => edgeMps > minSpeedMps)].map((minMps) => ({
    minMps,
    pairs: 0,
    speedMps: 0,
    predictedDeg2: 0,
    sectorPairs: zeros(),
    sectorDeg: zeros(),
    sectorDeg2: zeros(),
  }));
  return { sin: 0, cos: 0, bands };
}

/** Ignores an epoch that is too slow or has no difference. The difference is in [−180°, 180°), with its bias in it. */
export function addPair(sums: BandSums, speedMps: number, differenceDeg: number, predictedDeg: number): void {
  const band = sums.bands.findLast(({ minMps }) => speedMps >= minMps);
  if (!band || Number.isNaN(differenceDeg)) return;
  const sector = Math.floor((differenceDeg + 180) / SECTOR_DEG) % SECTORS;
  sums.sin += Math.sin(differenceDeg * RAD_PER_DEG);
  sums.cos += Math.cos(differenceDeg * RAD_PER_DEG);
  band.pairs++;
  band.speedMps += speedMps;
  band.predictedDeg2 += predictedDeg ** 2;
  band.sectorPairs[sector]++;
  band.sectorDeg[sector] += differenceDeg;
  band.sectorDeg2[sector] += differenceDeg ** 2;
}

/** The circular mean of the differences. NaN before the first. */
export function meanDifferenceDeg({ sin, cos }: BandSums): number {
  return sin === 0 && cos === 0 ? Number.NaN : Math.atan2(sin, cos) * DEG_PER_RAD;
}

export function runningBands({ bands }: BandSums, biasDeg: number): RunningBand[] {
  return bands.map((band, i) => ({
    minMps: band.minMps,
    maxMps: bands[i + 1]?.minMps ?? Number.POSITIVE_INFINITY,
    pairs: band.pairs,
    meanSpeedMps: band.speedMps / band.pairs,
    rmsDeg: Math.sqrt(squaresAboutDeg2(band, biasDeg) / band.pairs),
    predictedDeg: Math.sqrt(band.predictedDeg2 / band.pairs),
  }));
}

function squaresAboutDeg2(band: SumsOfBand, biasDeg: number): number {
  return band.sectorPairs.reduce((sumDeg2, pairs, sector) => {
    if (pairs === 0) return sumDeg2;
    const meanDeg = band.sectorDeg[sector] / pairs;
    const spreadDeg2 = Math.max(0, band.sectorDeg2[sector] - pairs * meanDeg ** 2);
    return sumDeg2 + spreadDeg2 + pairs * wrap180Deg(meanDeg - biasDeg) ** 2;
  }, 0);
}
