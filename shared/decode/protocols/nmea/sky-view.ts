import type { RecordSink, SkySatellite } from '../../../model/sink.ts';
import { LEAST_DOP, MOST_DOP } from './fix-sentences.ts';
import type { Sentence } from './sentence.ts';

const TALKER_SYSTEM: Record<string, string> = { GL: 'R', GA: 'E', GB: 'C', BD: 'C', GQ: 'J', QZ: 'J', GI: 'I' };
/** By the system id that NMEA 4.10 added to GSA. */
const ID_SYSTEM = [undefined, undefined, 'R', 'E', 'C', 'J', 'I'];
/** First number, last number, system, and what to subtract: the numbering that receivers use across systems. */
const NUMBER_RANGES = [
  [33, 64, 'S', 13],
  [65, 96, 'R', 64],
  [120, 158, 'S', 100],
  [193, 200, 'J', 192],
  [201, 263, 'C', 200],
  [301, 336, 'E', 300],
  [401, 463, 'C', 400],
] as const;
const GSA_FIRST_SATELLITE = 3;
const GSA_FIELDS = 17;
const MOST_SATELLITES = 200;
const MOST_GROUPS = 32;

export function satelliteName(system: string, number: number): string {
  return `${system}${String(number).padStart(2, '0')}`;
}

function nameInNmea(number: number, statedSystem: string | undefined): string {
  if (statedSystem && number < 64) return satelliteName(statedSystem, number);
  const range = NUMBER_RANGES.find(([first, last]) => number >= first && number <= last);
  return satelliteName(statedSystem ?? range?.[2] ?? 'G', (number - (range?.[3] ?? 0)) % 100);
}

/** Builds the view of the sky from GSV groups, one per talker and signal, and the satellites that GSA marks as used. */
export class SkyView {
  private readonly sink: RecordSink;
  private readonly groups = new Map<string, SkySatellite[]>();
  private readonly groupsThisCycle = new Set<string>();
  private used = new Set<string>();
  private usedIsComplete = false;

  constructor(sink: RecordSink) {
    this.sink = sink;
  }

  /** A receiver sends one GSA per system and epoch, so the first after a new epoch starts a new list. */
  epochBegan(): void {
    this.usedIsComplete = true;
  }

  /** Returns the horizontal dilution of precision. */
  readGsa(sentence: Sentence, talker: string): number {
    sentence.expectFields(5, Number.POSITIVE_INFINITY);
    // The standard has 12 slots for satellites and phones send up to 24, so the rest is found from the end.
    const last = sentence.fieldCount - 1;
    const hasSystem = last > GSA_FIELDS && sentence.length(last) === 1 && !sentence.hasDecimalPoint(last);
    const hdopField = last - (hasSystem ? 2 : 1);
    if (this.sink.wants.sky) {
      if (this.usedIsComplete || this.used.size > MOST_SATELLITES) this.used = new Set();
      this.usedIsComplete = false;
      const system = (hasSystem ? ID_SYSTEM[Number(sentence.text(last))] : undefined) ?? TALKER_SYSTEM[talker];
      for (let field = GSA_FIRST_SATELLITE; field < hdopField - 1; field++) {
        const number = Number(sentence.text(field));
        if (number > 0 && Number.isInteger(number)) this.used.add(nameInNmea(number, system));
      }
    }
    return last >= GSA_FIELDS ? sentence.optional(hdopField, LEAST_DOP, MOST_DOP) : Number.NaN;
  }

  readGsv(sentence: Sentence, talker: string, receivers: { addSignal(cn0DbHz: number): void }): void {
    for (let field = 7; field < sentence.fieldCount; field += 4) receivers.addSignal(sentence.optional(field, 0, 99));
    if (!this.sink.wants.sky) return;
    const signal = sentence.fieldCount % 4 === 1 ? sentence.text(sentence.fieldCount - 1) : '';
    const key = `${talker}${signal}`;
    if (sentence.number(2) === 1) this.beginGroup(key);
    const group = this.groups.get(key);
    if (!group || group.length > MOST_SATELLITES) return;
    for (let field = 4; field + 3 < sentence.fieldCount; field += 4) {
      if (!(sentence.number(field) > 0)) continue;
      group.push({
        satellite: nameInNmea(sentence.number(field), TALKER_SYSTEM[talker]),
        elevationDeg: sentence.optional(field + 1, -90, 90),
        azimuthDeg: sentence.optional(field + 2, -180, 360),
        cn0DbHz: sentence.optional(field + 3, 0, 99),
        used: false,
      });
    }
    if (sentence.number(2) === sentence.number(1)) this.publish();
  }

  private beginGroup(key: string): void {
    if (this.groupsThisCycle.has(key) || this.groups.size > MOST_GROUPS) {
      for (const old of this.groups.keys()) if (!this.groupsThisCycle.has(old)) this.groups.delete(old);
      this.groupsThisCycle.clear();
    }
    this.groupsThisCycle.add(key);
    this.groups.set(key, []);
  }

  /** A satellite tracked on several signals is shown once, with the strongest. */
  private publish(): void {
    const strongest = new Map<string, SkySatellite>();
    for (const seen of [...this.groups.values()].flat()) {
      const known = strongest.get(seen.satellite);
      if (known && !(seen.cn0DbHz > (known.cn0DbHz || 0))) continue;
      strongest.set(seen.satellite, { ...seen, used: this.used.has(seen.satellite) });
    }
    this.sink.sky([...strongest.values()]);
  }
}
