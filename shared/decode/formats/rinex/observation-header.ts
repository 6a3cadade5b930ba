import { GNSS_SYSTEMS } from '../../../gnss/observation.ts';
import { hasLabel, satelliteIn } from './fields.ts';

/** Which fields of a satellite's record hold one signal's values; −1 where there is none. */
export interface SignalFields {
  signal: string;
  code: number;
  /** RINEX 2 may give the range of a band as C or as P. */
  otherCode: number;
  phase: number;
  doppler: number;
  strength: number;
}

export interface RecordLayout {
  signals: SignalFields[];
  /** What each field was multiplied by before it was written. */
  factors: number[];
}

const TIME_SYSTEMS: Record<string, string> = { GPS: 'G', GAL: 'E', QZS: 'J', BDT: 'C', BDS: 'C', GLO: 'R' };
const MOST_TYPES = 999;
/** RINEX 2 has one list of types for every system. */
const ALL_SYSTEMS = '*';

/** What the header of an observation file says. An event record may bring more header lines later. */
export class ObservationHeader {
  /** The system whose time scale dates the epochs. */
  timeSystem: string;
  readonly glonassChannels = new Map<string, number>();
  private readonly version: number;
  private readonly types = new Map<string, string[]>();
  private readonly factors = new Map<string, number>();
  private readonly layouts = new Map<string, RecordLayout>();
  private continued = { system: ALL_SYSTEMS, factor: 1 };

  constructor(version: number, system: string) {
    this.version = version;
    this.timeSystem = system;
  }

  read(line: string): void {
    if (hasLabel(line, '# / TYPES OF OBSERV')) this.readTypes(line, ALL_SYSTEMS);
    else if (hasLabel(line, 'SYS / # / OBS TYPES')) this.readTypes(line, line[0]);
    else if (hasLabel(line, 'SYS / SCALE FACTOR')) this.readFactors(line);
    else if (hasLabel(line, 'GLONASS SLOT / FRQ #')) this.readChannels(line);
    else if (hasLabel(line, 'TIME OF FIRST OBS')) this.timeSystem = TIME_SYSTEMS[line.slice(48, 51)] ?? this.timeSystem;
  }

  /** How many fields a RINEX 2 record has. */
  sharedTypeCount(): number {
    return this.types.get(ALL_SYSTEMS)?.length ?? 0;
  }

  /** Undefined for a system that we do not solve with. */
  layout(system: string): RecordLayout | undefined {
    let layout = this.layouts.get(system);
    if (!layout && GNSS_SYSTEMS.some((known) => known === system)) {
      const types = this.types.get(system) ?? this.types.get(ALL_SYSTEMS) ?? [];
      const factors = types.map((type) => this.factors.get(system + type) ?? this.factors.get(system) ?? 1);
      layout = { signals: this.signalFields(system, types), factors };
      this.layouts.set(system, layout);
    }
    return layout;
  }

  private readTypes(line: string, system: string): void {
    if (line.slice(0, 6).trim()) {
      this.continued.system = system;
      this.types.set(system, []);
    }
    const types = this.types.get(this.continued.system);
    if (types && types.length < MOST_TYPES) types.push(...words(line.slice(6, 60)));
    this.layouts.clear();
  }

  private readFactors(line: string): void {
    if (line[0] !== ' ') this.continued = { system: line[0], factor: Number(line.slice(2, 6)) || 1 };
    const types = words(line.slice(10, 60)).filter((type) => /^[CLDS]\d[A-Z]$/.test(type));
    for (const type of types.length > 0 ? types : [''])
      this.factors.set(this.continued.system + type, this.continued.factor);
    this.layouts.clear();
  }

  private readChannels(line: string): void {
    for (const [, slot, channel] of line.slice(0, 60).matchAll(/(R[ \d]\d) +(-?\d)/g)) {
      this.glonassChannels.set(satelliteIn(slot, 'R') ?? slot, Number(channel));
    }
  }

  private signalFields(system: string, types: string[]): SignalFields[] {
    const suffixes = new Set(types.filter((type) => /^[CPLD]\d/.test(type)).map((type) => type.slice(1)));
    return [...suffixes].map((suffix) => ({
      signal: this.signalName(system, suffix),
      code: types.indexOf(`C${suffix}`),
      otherCode: types.indexOf(`P${suffix}`),
      phase: types.indexOf(`L${suffix}`),
      doppler: types.indexOf(`D${suffix}`),
      strength: types.indexOf(`S${suffix}`),
    }));
  }

  private signalName(system: string, suffix: string): string {
    const attribute = suffix[1] ?? (suffix === '1' ? 'C' : 'X');
    // Version 3.02 put BeiDou B1I in band 1, which later versions give to B1C.
    const isB1I = system === 'C' && suffix[0] === '1' && (this.version < 3.03 || 'IQ'.includes(attribute));
    return (isB1I ? '2' : suffix[0]) + attribute;
  }
}

export function words(text: string): string[] {
  return text.split(' ').filter(Boolean);
}
