import { deriveAzimuth } from '../../azimuth/azimuth.ts';
import type { EphemerisStore } from '../../gnss/ephemeris-store.ts';
import type { ObservationEpoch } from '../../gnss/observation.ts';
import { type SignalEpoch, SignalReader, type Velocity, velocityOf } from '../../gnss/smoother/signal-epoch.ts';
import type { VelocitySolution } from '../../gnss/solver/solution.ts';
import { isAboveMask, type TrackedSky } from '../../gnss/solver/tracked-sky.ts';
import {
  RAW_METHODS,
  type RawMethod,
  VelocitySolver,
  type VelocitySolverOptions,
} from '../../gnss/solver/velocity-solver.ts';
import { type GpsTime, secondsBetween } from '../../gnss/time.ts';
import { DEG_PER_RAD, wrap360Deg } from '../../math/series/angles.ts';
import { FIX_QUALITY, type SkySatellite } from '../../model/sink.ts';
import { type Method, ROW_METHODS, type RowMethod, type TrackRow } from '../../model/track.ts';
import { RawOutcomes } from './outcomes.ts';

/** Rows closer than this would share a time stamp once written. */
const SHORTEST_STEP_S = 0.002;

export type RawTrackOptions = VelocitySolverOptions & { method?: Method };
export type RawRowListener = (method: RawMethod, row: TrackRow, solution: VelocitySolution) => void;

/** Turns raw epochs into track rows, live or offline, and explains where it cannot. */
export class RawTracker {
  readonly outcomes: RawOutcomes;
  private readonly solver: VelocitySolver;
  private readonly emit: RawRowListener;
  private readonly reader = new SignalReader();
  private readonly lastRowS = { doppler: 0, carrier: 0, best: 0 };
  private lastSolved: GpsTime | undefined;

  /** The store may be full already, or fill as the epochs come. */
  constructor(store: EphemerisStore, options: RawTrackOptions, emit: RawRowListener) {
    this.solver = new VelocitySolver(store, methodsFor(options.method), options);
    this.outcomes = new RawOutcomes(this.solver, store, options.systems);
    this.emit = emit;
  }

  /** Emits the epoch's rows before it returns. Give `onSignals` with every epoch or with none. */
  push(epoch: ObservationEpoch, onSignals?: (signals: SignalEpoch) => void): void {
    if (this.solver.methods.length === 0 || epoch.observations.length === 0) return;
    if (this.lastSolved && secondsBetween(this.lastSolved, epoch.time) < SHORTEST_STEP_S) {
      this.outcomes.epochsOutOfOrder++;
      return;
    }
    const results = this.solver.solve(epoch);
    this.outcomes.note(epoch, results);
    for (const method of this.solver.methods) {
      const result = results[method];
      if (!result?.solved) continue;
      // Only a solved epoch is known to be dated rightly, so no other can shut out those that follow it.
      this.lastSolved = epoch.time;
      const row = solvedRow(velocityOf(result), result.method);
      if (row.timeS - this.lastRowS[method] < SHORTEST_STEP_S) continue;
      this.lastRowS[method] = row.timeS;
      this.emit(method, row, result);
    }
    const signals = onSignals && this.reader.read(this.solver, results.best);
    if (signals) onSignals(signals);
  }

  /** Empty unless the latest epoch gave a position. */
  sky(): SkySatellite[] {
    return this.solver.fix ? skyView(this.solver.sky) : [];
  }
}

function methodsFor(method: Method | undefined): readonly RawMethod[] {
  if (method === undefined) return RAW_METHODS;
  if (method === 'receiver') return [];
  return method === 'doppler' || method === 'carrier' ? [method] : ['best'];
}

export function solvedRow(
  { timeS, place, velocityMps, covarianceM2ps2, satellites }: Velocity,
  method: RowMethod,
): TrackRow {
  return deriveAzimuth({
    timeS,
    latDeg: place.latDeg,
    lonDeg: place.lonDeg,
    heightM: place.heightM,
    veMps: velocityMps[0],
    vnMps: velocityMps[1],
    vuMps: velocityMps[2],
    speedMps: Number.NaN,
    azimuthDeg: Number.NaN,
    sigmaAzimuthDeg: Number.NaN,
    varianceEastM2ps2: covarianceM2ps2[0][0],
    varianceNorthM2ps2: covarianceM2ps2[1][1],
    covarianceEastNorthM2ps2: covarianceM2ps2[0][1],
    sigmaPositionM: place.sigmaPositionM,
    quality: FIX_QUALITY.single,
    satellites,
    method: ROW_METHODS.indexOf(method),
  });
}

/** The satellites of the latest epoch that have an ephemeris, each with its strongest signal. */
function skyView({ signals }: TrackedSky): SkySatellite[] {
  const view: SkySatellite[] = [];
  for (const { satellite, cn0DbHz } of signals) {
    const last = view.at(-1);
    if (last?.satellite === satellite.id) last.cn0DbHz = Math.max(last.cn0DbHz, cn0DbHz);
    else {
      const { east, north, up } = satellite.now;
      const azimuthDeg = wrap360Deg(Math.atan2(east, north) * DEG_PER_RAD);
      const elevationDeg = Math.asin(up) * DEG_PER_RAD;
      view.push({ satellite: satellite.id, azimuthDeg, elevationDeg, cn0DbHz, used: isAboveMask(satellite.now) });
    }
  }
  return view;
}
