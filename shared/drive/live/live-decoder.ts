import type { Ephemeris } from '../../gnss/ephemeris.ts';
import { EphemerisStore } from '../../gnss/ephemeris-store.ts';
import type { ObservationEpoch } from '../../gnss/observation.ts';
import { gpsToUtcS } from '../../gnss/time.ts';
import { StreamDecoder, type StreamOptions } from '../../protocols/stream/stream-decoder.ts';
import { COMPASS_COLUMNS } from '../../records/compass.ts';
import type { DriveOptions } from '../../records/drive.ts';
import { type CompassSample, type CompassSource, FIX_QUALITY, type Fix } from '../../records/sink.ts';
import { type Tally, TallySink } from '../../records/tally.ts';
import { TableBuilder } from '../../series/table.ts';
import { spreadSharedTimes } from '../clock/arrival-clock.ts';
import { missedRollovers, ROLLOVER_S } from '../clock/dates.ts';
import { RawTracker } from '../raw/tracker.ts';
import { compassMerit } from '../sources/choose-compass.ts';
import { LiveChoice } from './live-choice.ts';
import { LiveTracks } from './live-tracks.ts';
import type { LiveUpdate } from './live-update.ts';

export interface LiveDecoderOptions extends DriveOptions {
  streams: StreamOptions[];
}

const NO_RAW_DATA = 'the receiver sends no raw measurements';

/** Decodes streams as they arrive, with the decoders and solver that `buildDrive` uses, and keeps no history. */
export class LiveDecoder {
  private readonly options: LiveDecoderOptions;
  private readonly sinks: TallySink[];
  private readonly decoders: StreamDecoder[];
  private readonly receivers: LiveChoice;
  private readonly compasses: LiveChoice;
  private readonly tracks = new LiveTracks();
  private readonly ephemerides = new EphemerisStore();
  private readonly raw: RawTracker;
  /** The first stream to send raw measurements. Those of two receivers cannot be solved together. */
  private rawSink: TallySink | undefined;
  private samples = new TableBuilder(COMPASS_COLUMNS);
  private compassSource: CompassSource | null = null;
  private fix: LiveUpdate['fix'] = null;
  private hasOwnFixes = false;
  private sky: LiveUpdate['sky'] = null;
  private variationDeg = Number.NaN;
  private missedWeekRollovers = 0;

  constructor(options: LiveDecoderOptions) {
    this.options = options;
    this.receivers = new LiveChoice('receiver', options.receiver);
    this.compasses = new LiveChoice('compass', options.compass);
    this.raw = new RawTracker(this.ephemerides, options, (method, row) => {
      this.tracks.addSolved(method, row);
      if (this.hasOwnFixes || method !== 'best') return;
      this.fix = { quality: row.quality, satellites: row.satellites, hdop: Number.NaN, utcS: row.timeS };
    });
    this.sinks = options.streams.map(() => this.createSink());
    this.decoders = options.streams.map((stream, i) => new StreamDecoder(this.sinks[i], { ...stream, prompt: true }));
  }

  push(stream: number, bytes: Uint8Array, hostS: number): void {
    this.decoders[stream].push(bytes, hostS);
  }

  /** Bytes were lost, so a message that has begun must not be completed with what comes next. */
  breakStream(stream: number): void {
    this.decoders[stream].finish();
  }

  tally(stream: number): Tally {
    return this.sinks[stream].tally();
  }

  take(): LiveUpdate {
    const samples = this.samples.toTable();
    const { sky } = this;
    this.samples = new TableBuilder(COMPASS_COLUMNS);
    this.sky = null;
    const warnings = [this.receivers, this.compasses, this.raw].flatMap((part) => part.warnings());
    return {
      tracks: this.tracks.take(),
      bestMethod: this.tracks.bestMethod,
      waiting: this.rawSink ? this.raw.waiting() : { doppler: NO_RAW_DATA, carrier: NO_RAW_DATA },
      compassSamples: { ...samples, timeS: spreadSharedTimes(samples.timeS) },
      compassSource: this.compassSource,
      fix: this.fix,
      sky,
      variationDeg: this.variationDeg,
      missedWeekRollovers: this.missedWeekRollovers,
      simulated: this.sinks.some((sink) => sink.isSimulated),
      warnings: [...new Set([...this.sinks.flatMap((sink) => [...sink.warnings]), ...warnings])],
    };
  }

  private createSink(): TallySink {
    const sink = new TallySink();
    return Object.assign(sink, {
      wants: { fixes: true, sky: true, observations: true },
      fix: (fix: Fix): void => this.addFix(fix, sink),
      sky: (satellites: LiveUpdate['sky']): void => {
        this.sky = satellites;
      },
      compass: (sample: CompassSample): void => {
        sink.compassSamples++;
        this.addSample(sample);
      },
      observations: (epoch: ObservationEpoch): void => this.addObservations(epoch, sink),
      ephemeris: (ephemeris: Ephemeris): void => this.ephemerides.add(ephemeris),
    });
  }

  private addFix(fix: Fix, sink: TallySink): void {
    const hasFix = fix.quality !== FIX_QUALITY.none;
    const merit = Number(hasFix) + Number(!Number.isNaN(fix.speedMps));
    if (!this.receivers.accepts(fix.source, merit, fix.hostS)) return;
    const utcS = fix.dated ? fix.timeS + (this.options.weekRollovers ?? 0) * ROLLOVER_S : Number.NaN;
    this.hasOwnFixes = true;
    this.fix = { quality: fix.quality, satellites: fix.satellites, hdop: fix.hdop, utcS };
    if (!hasFix) return;
    if (fix.dated) {
      sink.roughUtcS = utcS;
      this.missedWeekRollovers = missedRollovers(utcS, fix.hostS);
    }
    if (fix.variationDeg) this.variationDeg = fix.variationDeg;
    this.tracks.addFix(fix);
  }

  private addSample(sample: CompassSample): void {
    if (!this.compasses.accepts(sample.source.name, compassMerit(sample.source), sample.hostS)) return;
    this.compassSource = sample.source;
    if (sample.variationDeg) this.variationDeg = sample.variationDeg;
    this.samples.push({ ...sample, timeS: sample.hostS });
  }

  private addObservations(epoch: ObservationEpoch, sink: TallySink): void {
    this.rawSink ??= sink;
    if (sink !== this.rawSink) return;
    this.tracks.clock.observe(gpsToUtcS(epoch.time), epoch.hostS);
    this.raw.push(epoch);
  }
}
