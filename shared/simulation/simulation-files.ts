import { formatUtc, utcToGps } from '../gnss/time.ts';
import type { SimulatedChunk, Simulation } from './simulate-drive.ts';

const BLOCK_BYTES = 1 << 18;
const ROWS_PER_BLOCK = 2000;

/** A plain log of both devices, or of one, in blocks that are worth a write each. */
export function* logBytes(simulation: Simulation, only?: SimulatedChunk['stream']): Generator<Uint8Array> {
  let block = new Uint8Array(BLOCK_BYTES);
  let length = 0;
  for (const { stream, bytes } of simulation.chunks()) {
    if (only && stream !== only) continue;
    if (length + bytes.length > BLOCK_BYTES) {
      yield block.subarray(0, length);
      block = new Uint8Array(BLOCK_BYTES);
      length = 0;
    }
    block.set(bytes, length);
    length += bytes.length;
  }
  yield block.subarray(0, length);
}

export function* trajectoryCsv(simulation: Simulation): Generator<string> {
  const lines = ['utc,gps_week,gps_tow_s,lat_deg,lon_deg,height_m,ve_mps,vn_mps,vu_mps,source\n'];
  for (const { utcS, latDeg, lonDeg, heightM, veMps, vnMps, vuMps } of simulation.trajectory()) {
    const { week, towS } = utcToGps(utcS);
    const place = [latDeg.toFixed(9), lonDeg.toFixed(9), heightM.toFixed(3)];
    const velocity = [veMps, vnMps, vuMps].map((axisMps) => axisMps.toFixed(4));
    lines.push(`${[formatUtc(utcS), week, towS.toFixed(3), ...place, ...velocity, 'simulated'].join(',')}\n`);
    if (lines.length === ROWS_PER_BLOCK) yield lines.splice(0).join('');
  }
  yield lines.join('');
}

export function describeTruth({ truth, durationS }: Simulation): string {
  const { bDeg, cDeg, dDeg, eDeg } = truth.deviation;
  return (
    `Simulated ${durationS} s with velocity sigma ${truth.sigmaVelocityMps} m/s, compass sigma ${truth.sigmaMagDeg}°, ` +
    `declination ${truth.declinationDeg.toFixed(2)}°, bias ${truth.biasDeg}°, latency ${truth.latencyS} s ` +
    `and deviation B ${bDeg}°, C ${cDeg}°, D ${dDeg}°, E ${eDeg}°.`
  );
}
