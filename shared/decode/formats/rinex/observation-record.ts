import type { Observation } from '../../../gnss/observation.ts';
import { decimalAt, digitAt } from './fields.ts';
import type { ObservationHeader, RecordLayout, SignalFields } from './observation-header.ts';

/** A field is a value, a loss-of-lock digit and a strength digit. */
const VALUE_WIDTH = 14;
const FIELD_WIDTH = 16;
const LOST_LOCK_BIT = 1;
const HALF_CYCLE_BIT = 2;
const DBHZ_PER_STRENGTH_DIGIT = 6;

/** Adds one satellite's signals to the list. `fields` starts at its first value. */
export function readObservations(
  header: ObservationHeader,
  satellite: string,
  fields: string,
  list: Observation[],
): void {
  const layout = header.layout(satellite[0]);
  if (!layout) return;
  for (const signal of layout.signals) {
    const pseudorangeM = valueIn(fields, signal.code, layout) || valueIn(fields, signal.otherCode, layout);
    const phaseCycles = valueIn(fields, signal.phase, layout);
    const dopplerHz = valueIn(fields, signal.doppler, layout);
    if (!(pseudorangeM || phaseCycles || dopplerHz)) continue;
    const flags = signal.phase < 0 ? 0 : digitAt(fields, signal.phase * FIELD_WIDTH + VALUE_WIDTH);
    list.push({
      satellite,
      signal: signal.signal,
      glonassChannel: header.glonassChannels.get(satellite) ?? Number.NaN,
      pseudorangeM,
      phaseCycles,
      dopplerHz,
      cn0DbHz: valueIn(fields, signal.strength, layout) || strengthFromDigit(fields, signal),
      lostLock: (flags & LOST_LOCK_BIT) !== 0,
      halfCycleUnresolved: (flags & HALF_CYCLE_BIT) !== 0,
    });
  }
}

/** A missing value is written as blanks or as zero. */
function valueIn(fields: string, index: number, layout: RecordLayout): number {
  if (index < 0) return Number.NaN;
  return decimalAt(fields, index * FIELD_WIDTH, VALUE_WIDTH) / layout.factors[index] || Number.NaN;
}

function strengthFromDigit(fields: string, signal: SignalFields): number {
  const digit = signal.phase < 0 ? 0 : digitAt(fields, signal.phase * FIELD_WIDTH + VALUE_WIDTH + 1);
  return digit === 0 ? Number.NaN : (digit + 0.5) * DBHZ_PER_STRENGTH_DIGIT;
}
