import { LinkDecoder } from '../../decode/links/protocols.ts';
import type { StreamOptions } from '../../decode/protocols/stream/stream-decoder.ts';
import type { Ephemeris } from '../../gnss/ephemeris.ts';
import { EphemerisStore } from '../../gnss/ephemeris-store.ts';
import type { ObservationEpoch } from '../../gnss/observation.ts';
import { gpsToUtcS } from '../../gnss/time.ts';
import type { DriveOptions } from '../../model/drive.ts';
import {
  type CompassSample,
  FIX_QUALITY,
  type Fix,
  hasFix,
  type InertialSample,
  type VehicleFacts,
} from '../../model/sink.ts';
import { TallySink } from '../../model/tally.ts';
import { missedRollovers, ROLLOVER_S } from '../clock/dates.ts';
import { filterRows } from '../raw/filter-rows.ts';
import { RawTracker } from '../raw/tracker.ts';
import { LiveChoice } from './live-choice.ts';
import { LiveSensors } from './live-sensors.ts';
import { LiveTracks } from './live-tracks.ts';
import type { LiveUpdate } from './live-update.ts';

const LONGEST_OUTPUT_DELAY_S = 1;
/** The sky is worked out from the raw data this often, unless the receiver has lately described it. */
const SKY_INTERVAL_S = 1;
const OWN_SKY_LAPSE_S = 15;
const NO_RAW_DATA = 'the receiver sends no raw measurements';

/** Decodes streams as they arrive, with the decoders and solver that `buildDrive` uses, and keeps no history. */
export class LiveDecoder {
  private readonly options: DriveOptions;
  private streams: { setup: string; label?: string; sink: TallySink; decoder: LinkDecoder }[] = [];
  private readonly receivers: LiveChoice;
  private readonly sensors: LiveSensors;
  private readonly tracks = new LiveTracks();
  private readonly ephemerides = new EphemerisStore();
  private readonly raw: RawTracker;
  private readonly filter: ReturnType<typeof filterRows>;
  /** The first stream to send raw measurements. Those of two receivers cannot be solved together. */
  private rawSink: TallySink | undefined;
  /** The vehicle of each source, where a link has several, and the vehicles that have a receiver. */
  private readonly carriers = new Map<string, string | undefined>();
  private readonly located = new Set<string | undefined>();
  private fix: LiveUpdate['fix'] = null;
  private hasOwnFixes = false;
  private sky: LiveUpdate['sky'] = null;
  private skyDueS = Number.NEGATIVE_INFINITY;
  private hostS = Number.NaN;
  private variationDeg = Number.NaN;
  private missedWeekRollovers = 0;

  constructor(options: DriveOptions & { streams: StreamOptions[] }) {
    this.options = options;
    this.receivers = new LiveChoice('receiver', options.receiver);
    this.sensors = new LiveSensors(options.compass);
    this.raw = new RawTracker(this.ephemerides, options, (method, row) => {
      this.tracks.addSolved(method, row);
      if (this.hasOwnFixes || method !== 'best') return;
      this.fix = { quality: row.quality, satellites: row.satellites, hdop: Number.NaN, utcS: row.timeS };
    });
    this.filter = filterRows(options, (row) => this.tracks.addSolved('filter', row));
    this.setStreams(options.streams);
  }

  /** A stream whose options are the same goes on undisturbed. The sources of one that has left are forgotten. */
  setStreams(all: StreamOptions[]): void {
    const before = this.streams;
    this.streams = all.map((options) => {
      const setup = JSON.stringify(options);
      const kept = before.find((stream) => stream.setup === setup);
      if (kept) return kept;
      const sink = this.createSink();
      return { setup, label: options.label, sink, decoder: new LinkDecoder(sink, { ...options, prompt: true }) };
    });
    for (const { label, sink } of before.filter((stream) => !this.streams.includes(stream))) {
      for (const part of [this.receivers, this.sensors]) part.forget((name) => name.includes(` (${label})`));
      if (sink === this.rawSink) this.rawSink = undefined;
    }
  }

  push(stream: number, bytes: Uint8Array, hostS: number): void {
    this.hostS = hostS;
    this.streams[stream].decoder.push(bytes, hostS);
  }

  /** Bytes were lost, so a message that has begun must not be completed with what comes next. */
  breakStream(stream: number): void {
    this.streams[stream].decoder.finish();
  }

  /** Without starting afresh, which would forget the ephemerides. */
  chooseCompass(name: string | undefined): void {
    this.sensors.choose(name);
  }

  take(): LiveUpdate {
    const { sky } = this;
    this.sky = null;
    const warnings = [this.receivers, this.sensors.choice, this.raw.outcomes, this.filter].flatMap((part) =>
      part.warnings(),
    );
    return {
      tracks: this.tracks.take(),
      bestMethod: this.tracks.bestMethod,
      waiting: this.rawSink ? this.raw.outcomes.waiting() : { doppler: NO_RAW_DATA, carrier: NO_RAW_DATA },
      ...this.sensors.take(),
      fix: this.fix,
      sky,
      variationDeg: this.variationDeg,
      missedWeekRollovers: this.missedWeekRollovers,
      simulated: this.streams.some(({ sink }) => sink.isSimulated),
      warnings: [...new Set([...this.streams.flatMap(({ sink }) => [...sink.warnings]), ...warnings])],
    };
  }

  private createSink(): TallySink {
    const sink = new TallySink();
    return Object.assign(sink, {
      wants: { fixes: true, sky: true, observations: true, inertial: true },
      fix: (fix: Fix): void => this.addFix(fix, sink),
      sky: (satellites: LiveUpdate['sky']): void => this.setSky(satellites, OWN_SKY_LAPSE_S),
      compass: (sample: CompassSample): void => {
        sink.compassSamples++;
        const chosen = this.sensors.addCompass(sample, this.timeOf(sample));
        if (chosen && sample.variationDeg) this.variationDeg = sample.variationDeg;
      },
      inertial: (sample: InertialSample): void => this.sensors.addInertial(sample, this.timeOf(sample)),
      observations: (epoch: ObservationEpoch): void => this.addObservations(epoch, sink),
      vehicle: (facts: VehicleFacts): void => {
        TallySink.prototype.vehicle.call(sink, facts);
        for (const name of facts.sources ?? []) this.carriers.set(name, facts.id);
      },
      ephemeris: (ephemeris: Ephemeris): void => this.ephemerides.add(ephemeris),
    });
  }

  private addFix(fix: Fix, sink: TallySink): void {
    if (this.isOnAnotherVehicle(fix)) return;
    const fixed = hasFix(fix);
    const merit = Number(fixed) + Number(!Number.isNaN(fix.speedMps));
    if (!this.receivers.accepts(fix.source, merit, fix.hostS)) return;
    const utcS = fix.dated ? fix.timeS + (this.options.weekRollovers ?? 0) * ROLLOVER_S : Number.NaN;
    this.hasOwnFixes = true;
    this.fix = { quality: fixed ? fix.quality : FIX_QUALITY.none, satellites: fix.satellites, hdop: fix.hdop, utcS };
    if (!fixed) return;
    if (fix.dated) {
      sink.roughUtcS = utcS;
      this.missedWeekRollovers = missedRollovers(utcS, fix.hostS);
    }
    if (fix.variationDeg) this.variationDeg = fix.variationDeg;
    this.tracks.addFix(fix);
  }

  /** The receiver goes with the compass that is charted. */
  private isOnAnotherVehicle({ source, secondary }: Fix): boolean {
    const [own, compass] = [source, this.sensors.chosenSource?.name ?? ''].map((name) => this.carriers.get(name));
    if (own === undefined || this.options.receiver !== undefined) return false;
    if (!secondary) this.located.add(own);
    if (own === compass || !this.located.has(compass)) return false;
    this.receivers.forget((name) => name === source);
    return true;
  }

  /** A sample with a GNSS time of its own is placed as an epoch is, which takes its output delay out alike. */
  private timeOf({ utcS, hostS }: CompassSample | InertialSample): number {
    const placedS = this.tracks.clock.toHostS(utcS);
    return Math.abs(placedS - hostS) < LONGEST_OUTPUT_DELAY_S ? placedS : hostS;
  }

  private addObservations(epoch: ObservationEpoch, sink: TallySink): void {
    this.rawSink ??= sink;
    if (sink !== this.rawSink) return;
    this.tracks.clock.observe(gpsToUtcS(epoch.time), epoch.hostS);
    this.raw.push(epoch, this.filter.push);
    if (epoch.hostS < this.skyDueS) return;
    const view = this.raw.sky();
    if (view.length > 0) this.setSky(view, SKY_INTERVAL_S);
  }

  private setSky(satellites: LiveUpdate['sky'], lifeS: number): void {
    this.sky = satellites;
    this.skyDueS = this.hostS + lifeS;
  }
}
