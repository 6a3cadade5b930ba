import { DEG_PER_RAD } from '../../../math/series/angles.ts';
import { readFields } from '../framing/field-layout.ts';
import type { TrueHeading } from '../framing/true-headings.ts';
import { ATTITUDE, PVAT_ATTITUDE, RELPOSNED, RELPOSNED_M8 } from './layouts.ts';

const VEHICLE_HEADING_VALID = 0x20;
const BASELINE = { fixOk: 0x01, valid: 0x04, fixed: 0x10, moving: 0x20, headingValid: 0x100 };

export function readPvatHeading(payload: DataView): TrueHeading {
  const { flags, vehHeading, accHeading } = readFields(payload, PVAT_ATTITUDE);
  return { headingDeg: flags & VEHICLE_HEADING_VALID ? vehHeading : Number.NaN, sigmaDeg: accHeading };
}

/** NAV-ATT and HNR-ATT have no flag: without an attitude, the angle and its accuracy are zero. */
export function readAttitude(payload: DataView): TrueHeading {
  const { heading, accHeading } = readFields(payload, ATTITUDE);
  return { headingDeg: accHeading > 0 ? heading : Number.NaN, sigmaDeg: accHeading };
}

/** The direction from the base's antenna to the rover's. It is a heading only if the base moves too. */
export function readBaseline(payload: DataView): TrueHeading & { baseMoves: boolean } {
  const { flags, headingDeg, sigmaDeg } = payload.getUint8(0) === 0 ? baselineOfM8(payload) : baseline(payload);
  const valid = (flags & BASELINE.fixOk) !== 0 && (flags & BASELINE.valid) !== 0;
  return {
    headingDeg: valid ? headingDeg : Number.NaN,
    sigmaDeg,
    ambiguities: flags & BASELINE.fixed ? 'fixed' : 'float',
    baseMoves: (flags & BASELINE.moving) !== 0,
  };
}

function baseline(payload: DataView): TrueHeading & { flags: number } {
  const { flags, relPosHeading, accHeading } = readFields(payload, RELPOSNED);
  return { flags, headingDeg: flags & BASELINE.headingValid ? relPosHeading : Number.NaN, sigmaDeg: accHeading };
}

function baselineOfM8(payload: DataView): TrueHeading & { flags: number } {
  const { flags, relPosN, relPosE, relPosHPN, relPosHPE } = readFields(payload, RELPOSNED_M8);
  const [eastM, northM] = [relPosE + relPosHPE, relPosN + relPosHPN];
  const headingDeg = eastM === 0 && northM === 0 ? Number.NaN : Math.atan2(eastM, northM) * DEG_PER_RAD;
  return { flags, headingDeg, sigmaDeg: Number.NaN };
}
