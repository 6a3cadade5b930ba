import { describe, expect, it } from 'vitest';
import { wavelengthM } from '../../../shared/gnss/carrier.ts';
import { geodeticToEcef } from '../../../shared/gnss/geodesy.ts';
import { Orbit, satelliteState } from '../../../shared/gnss/orbit.ts';
import { antennaAt, LineOfSight, modelRange } from '../../../shared/gnss/solver/range-model.ts';
import { addSeconds } from '../../../shared/gnss/time.ts';
import { simulateScene } from '../../support/raw-scene.ts';

const { store } = simulateScene({ systems: ['G', 'E', 'C', 'R', 'J'] });
const modernised = {
  ...store.all().find(({ kind }) => kind === 'kepler'),
  semiMajorAxisRateMps: 0.01,
  meanMotionRateRadps2: 1e-13,
};
const ephemerides = [...store.all(), modernised];

describe('orbits', () => {
  it('reproduce the worked example of the GLONASS interface document', () => {
    const toe = { week: 1700, towS: 11700 };
    const ephemeris = {
      kind: 'glonass',
      toe,
      positionM: [7003008.789, -12206626.953, 21280765.625],
      velocityMps: [783.5417, 2804.253, 1352.515],
      // The printed result is that without the example's lunisolar acceleration, which moves the satellite by 1 m.
      lunisolarAccelerationMps2: [0, 0, 0],
    };
    const { positionM } = satelliteState(ephemeris, 600);
    expect(
      Math.hypot(positionM[0] - 7523174.853, positionM[1] + 10506962.176, positionM[2] - 21999239.866),
    ).toBeLessThan(0.02);
  });

  it('have the velocity and clock drift that their positions and clocks imply', () => {
    for (const ephemeris of ephemerides) {
      const [before, now, after] = [699.5, 700, 700.5].map((s) => satelliteState(ephemeris, s));
      for (const axis of [0, 1, 2])
        expect(now.velocityMps[axis]).toBeCloseTo(after.positionM[axis] - before.positionM[axis], 4);
      expect(now.clockDriftSps).toBeCloseTo(after.clockBiasS - before.clockBiasS, 16);
    }
  });

  it('are interpolated to a fifth of a millimetre', () => {
    for (const ephemeris of ephemerides) {
      const orbit = new Orbit(ephemeris);
      for (const sinceS of [-611.3, 5.1, 10.5, 30.25, 900]) {
        const exact = satelliteState(ephemeris, sinceS);
        const { positionM, velocityMps } = orbit.at(sinceS);
        expect(Math.hypot(...positionM.map((value, axis) => value - exact.positionM[axis]))).toBeLessThan(2e-4);
        expect(Math.hypot(...velocityMps.map((value, axis) => value - exact.velocityMps[axis]))).toBeLessThan(1e-4);
      }
    }
  });
});

describe('the range model', () => {
  it('takes +1000 Hz on L1 as 190.29 m/s', () => {
    expect(1000 * wavelengthM('G01', '1C', Number.NaN)).toBeCloseTo(190.29, 2);
    expect(299792458 / wavelengthM('R01', '1C', -7)).toBeCloseTo(1598.0625e6, 0);
  });

  // The Earth-rotation term is up to 5 mm/s, the light-time term 2 mm/s and the troposphere's 10 mm/s.
  it('has a rate within 0.05 mm/s of the numerical derivative of its range', () => {
    const antennaM = geodeticToEcef({ latDeg: 47, lonDeg: 8, heightM: 0 });
    for (const ephemeris of ephemerides) {
      const [before, now, after] = [599.5, 600, 600.5].map((s) => {
        const from = antennaAt(addSeconds(ephemeris.toe, s), antennaM);
        const seen = new LineOfSight();
        modelRange(new Orbit(ephemeris), from, seen);
        return { ...seen, rangeM: seen.vacuumRangeM + from.zenithDelayM * seen.troposphereMapping };
      });
      expect(now.rateMps).toBeCloseTo(after.rangeM - before.rangeM, 4);
    }
  });
});
