import { isGeostationaryBeidou } from '../../../gnss/kepler-orbit.ts';
import type { GnssSystem, SatelliteId } from '../../../gnss/observation.ts';
import { D1, D2 } from '../navigation/beidou-subframes.ts';
import type { FrameFormat } from '../navigation/frame-format.ts';
import { FNAV, INAV } from '../navigation/galileo-pages.ts';
import { GLONASS_STRINGS } from '../navigation/glonass-strings.ts';
import { CNAV } from '../navigation/gps-cnav.ts';
import { LNAV } from '../navigation/gps-lnav.ts';

export interface UbxSystem {
  system: GnssSystem;
  /** RINEX codes by `sigId`. Receivers before generation 9 give zero for their only signal. */
  signals: Partial<Record<number, string>>;
  /** The navigation messages that we read, by `sigId`. */
  formats: Partial<Record<number, FrameFormat>>;
}

/** `freqId` is the GLONASS channel plus this. */
export const FREQUENCY_ID_OFFSET = 7;

/** By `gnssId`. SBAS, IMES and NavIC are not used. */
export const UBX_SYSTEMS: Partial<Record<number, UbxSystem>> = {
  0: { system: 'G', signals: { 0: '1C', 3: '2L', 4: '2S', 6: '5I', 7: '5Q' }, formats: { 0: LNAV, 4: CNAV, 6: CNAV } },
  2: {
    system: 'E',
    signals: { 0: '1C', 1: '1B', 3: '5I', 4: '5Q', 5: '7I', 6: '7Q', 8: '6B', 9: '6C', 10: '6A' },
    formats: { 0: INAV, 1: INAV, 3: FNAV, 5: INAV },
  },
  3: {
    system: 'C',
    signals: { 0: '2I', 1: '2I', 2: '7I', 3: '7I', 4: '6I', 5: '1P', 6: '1D', 7: '5P', 8: '5D', 10: '6I' },
    formats: { 0: D1, 1: D2, 2: D1, 3: D2, 4: D1, 10: D2 },
  },
  5: {
    system: 'J',
    signals: { 0: '1C', 1: '1Z', 4: '2S', 5: '2L', 8: '5I', 9: '5Q', 12: '1E' },
    formats: { 0: LNAV, 12: LNAV },
  },
  6: { system: 'R', signals: { 0: '1C', 2: '2C' }, formats: { 0: GLONASS_STRINGS, 2: GLONASS_STRINGS } },
};

/** Where `sigId` is always zero, only the satellite's number tells a geostationary BeiDou's D2 from D1. */
export function frameFormatOf(
  system: UbxSystem,
  satellite: SatelliteId | undefined,
  signalId: number,
): FrameFormat | undefined {
  const format = system.formats[signalId];
  return format === D1 && satellite && isGeostationaryBeidou(satellite) ? D2 : format;
}
