import type { Ephemeris } from '../gnss/ephemeris.ts';
import type { ObservationEpoch } from '../gnss/observation.ts';
import { LONGEST_LINE_CHARACTERS } from '../text/text-lines.ts';
import type { PlatformKind } from './platform.ts';
import type { ReadingValues } from './readings.ts';
import type {
  CompassSample,
  DeviceIdentity,
  Fix,
  InertialSample,
  RecordSink,
  SkySatellite,
  VehicleFacts,
} from './sink.ts';

/** Damaged input can invent names without end; past this many, they are counted together. */
const MOST_KINDS = 200;
const MOST_WARNINGS = 50;
const MOST_DEVICES = 50;
const DAMAGE_REASONS = ['bad checksum', 'malformed message', 'cut short'];
const LIMITS: Record<string, string> = {
  'no line end': ' within the limit of 2048 bytes',
  'overlong row or stray quote': ` (the limit is ${LONGEST_LINE_CHARACTERS} characters)`,
};
const MOST_KINDS_NAMED = 3;
const NOTABLE_DAMAGED_SHARE = 0.02;
const FEWEST_NOTABLY_DAMAGED = 5;
/** Messages that only a boat's instruments send. */
const MARINE_KIND = /^NMEA (2000 \d+|AIS|VD[MO]|DB[KST]|DPT|MTW|MW[DV]|VW[RT]|V[BHL]W|RSA)$/;

/** What was read and what was not. */
export interface Tally {
  read: Record<string, number>;
  ignored: Record<string, number>;
  skipped: Record<string, { count: number; bytes: number }>;
  /** By reason, what the skipped messages seem to be, where that shows. */
  skippedKinds?: Record<string, Record<string, number>>;
}

/** Such as "bad checksum: 12, of which 9 RMC and 3 GGA; unrecognised bytes: 2". Empty if nothing was skipped. */
function listSkipped({ skipped, skippedKinds }: Tally, reasons: string[]): string {
  const describe = (reason: string): string => {
    const kinds = Object.entries(skippedKinds?.[reason] ?? {}).sort(([, a], [, b]) => b - a);
    const named = kinds.slice(0, MOST_KINDS_NAMED).map(([kind, count]) => `${count} ${kind}`);
    return `${reason}${LIMITS[reason] ?? ''}: ${skipped[reason].count}${named.length > 0 ? `, of which ${named.join(' and ')}` : ''}`;
  };
  return reasons.map(describe).join('; ');
}

/** A warning when so many messages were damaged that the result may lack something. */
export function damageWarning(tally: Tally): string | undefined {
  const { read, ignored, skipped, skippedKinds } = tally;
  const damage = DAMAGE_REASONS.filter((reason) => reason in skipped);
  const sum = (counts: number[]): number => counts.reduce((total, each) => total + each, 0);
  const damaged = sum(damage.map((reason) => skipped[reason].count));
  const all = damaged + sum([...Object.values(read), ...Object.values(ignored)]);
  const notable = Math.max(FEWEST_NOTABLY_DAMAGED, NOTABLE_DAMAGED_SHARE * all);
  if (damaged < notable) return undefined;
  const [neverSound] =
    Object.entries(skippedKinds?.['bad checksum'] ?? {}).find(
      ([kind, count]) => count >= notable && !Object.keys({ ...read, ...ignored }).some((each) => each.endsWith(kind)),
    ) ?? [];
  const remedy = neverSound
    ? `No ${neverSound} has a right checksum, so the fault is the writer's. If you trust the values, delete the * and its two digits from each line.`
    : 'Check the cable and baud rate, or the program that wrote the log.';
  return `${damaged} of ${all} messages are damaged, and were skipped (${listSkipped(tally, damage)}). ${remedy}`;
}

/** What a refusal adds of the input: its damage, and all else that was skipped. */
export function skippedNotes(tally: Tally): string[] {
  const damage = damageWarning(tally);
  const rest = listSkipped(
    tally,
    Object.keys(tally.skipped).filter((reason) => !damage || !DAMAGE_REASONS.includes(reason)),
  );
  return [damage, rest && `Skipped: ${rest}.`].flatMap((note) => note || []);
}

/** A sink that counts and drops every record. Extend it to keep the records that you need. */
export class TallySink implements RecordSink {
  wants: RecordSink['wants'] = { fixes: true, sky: false, observations: false };
  compassSamples = 0;
  roughUtcS = Number.NaN;
  isSimulated = false;
  readonly warnings = new Set<string>();
  readonly devices = new Map<string, DeviceIdentity>();
  readonly parameters = new Map<string, number>();
  private skippedKinds: Tally['skippedKinds'];
  private statedPlatform: PlatformKind | undefined;
  private readonly readCounts = new Map<string, { count: number; bytes: number }>();
  private readonly ignoredCounts = new Map<string, { count: number; bytes: number }>();
  private readonly skippedCounts = new Map<string, { count: number; bytes: number }>();

  fix(_fix: Fix): void {}
  sky(_satellites: SkySatellite[]): void {}
  inertial(_sample: InertialSample): void {}
  readings(_source: string, _hostS: number, _values: ReadingValues): void {}
  observations(_epoch: ObservationEpoch): void {}
  ephemeris(_ephemeris: Ephemeris): void {}

  compass(_sample: CompassSample): void {
    this.compassSamples++;
  }

  vehicle({ platform, parameters = {} }: VehicleFacts): void {
    this.statedPlatform = platform ?? this.statedPlatform;
    for (const [name, value] of Object.entries(parameters)) this.parameters.set(name, value);
  }

  /** As the log states it, or else as its messages show it. */
  get platform(): PlatformKind | undefined {
    const isMarine = [...this.readCounts.keys(), ...this.ignoredCounts.keys()].some((kind) => MARINE_KIND.test(kind));
    return this.statedPlatform ?? (isMarine ? 'boat' : undefined);
  }

  device(identity: DeviceIdentity): void {
    const known = this.devices.get(identity.name);
    if (!known && this.devices.size >= MOST_DEVICES) return;
    const stated = Object.entries(identity).filter(([, text]) => text);
    this.devices.set(identity.name, { name: identity.name, ...known, ...Object.fromEntries(stated) });
  }

  read(kind: string): void {
    count(this.readCounts, kind, 0);
  }

  ignored(kind: string): void {
    count(this.ignoredCounts, kind, 0);
  }

  skipped(reason: string, bytes: number, kind?: string): void {
    count(this.skippedCounts, reason, bytes);
    if (kind === undefined) return;
    this.skippedKinds ??= {};
    const kinds = this.skippedKinds[reason] ?? {};
    if (kind in kinds || Object.keys(kinds).length < MOST_KINDS) kinds[kind] = (kinds[kind] ?? 0) + 1;
    this.skippedKinds[reason] = kinds;
  }

  warn(message: string): void {
    if (this.warnings.size < MOST_WARNINGS) this.warnings.add(message);
  }

  simulated(): void {
    this.isSimulated = true;
  }

  tally(): Tally {
    return {
      read: Object.fromEntries([...this.readCounts].map(([kind, entry]) => [kind, entry.count])),
      ignored: Object.fromEntries([...this.ignoredCounts].map(([kind, entry]) => [kind, entry.count])),
      skipped: Object.fromEntries([...this.skippedCounts].map(([reason, entry]) => [reason, { ...entry }])),
      ...(this.skippedKinds && { skippedKinds: structuredClone(this.skippedKinds) }),
    };
  }
}

function count(counts: Map<string, { count: number; bytes: number }>, name: string, bytes: number): void {
  const entry = counts.get(name);
  if (entry) {
    entry.count++;
    entry.bytes += bytes;
  } else if (counts.size < MOST_KINDS || name === 'other') counts.set(name, { count: 1, bytes });
  else count(counts, 'other', bytes);
}
