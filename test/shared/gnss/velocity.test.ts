import { describe, expect, it } from 'vitest';
import { SPEED_OF_LIGHT_MPS } from '../../../shared/gnss/carrier.ts';
import { EphemerisStore } from '../../../shared/gnss/ephemeris-store.ts';
import { horizontalOffsetM } from '../../../shared/gnss/geodesy.ts';
import { addSeconds } from '../../../shared/gnss/time.ts';
import { ROW_METHODS } from '../../../shared/model/track.ts';
import { circling, edited, START_UTC_S, simulateScene, solveScene, worstErrorMps } from '../../support/raw-scene.ts';

const scene = simulateScene();
const clean = solveScene(scene);
const satellites = [...new Set(scene.epochs[0].observations.map(({ satellite }) => satellite))];
const [victim] = satellites;
/** The mean over a second of this circle is 4 mm/s short of its speed. */
const CARRIER_LIMIT_MPS = 0.01;
const DOPPLER_LIMIT_MPS = 0.08;

const trusted = (row) => row.solution.residuals.filter(({ outlier }) => !outlier).map(({ satellite }) => satellite);
const usesVictim = (row) => row.solution.residuals.some(({ satellite }) => satellite === victim);

describe('on clean measurements', () => {
  it('dates Doppler at the epoch and carrier phase at the middle of its interval', () => {
    expect(clean.doppler.map((row) => (row.timeS - START_UTC_S).toFixed(4))).toEqual(
      scene.epochs.map((_, i) => i.toFixed(4)),
    );
    expect(clean.carrier.map((row) => (row.timeS - START_UTC_S).toFixed(4))).toEqual(
      scene.epochs.slice(1).map((_, i) => (i + 0.5).toFixed(4)),
    );
    expect(worstErrorMps(clean.doppler)).toBeLessThan(DOPPLER_LIMIT_MPS);
    expect(worstErrorMps(clean.carrier)).toBeLessThan(CARRIER_LIMIT_MPS);
  });

  it('finds the position from a cold start, and the clock drift of 60 m/s', () => {
    const [first] = clean.doppler;
    const { eastM, northM } = horizontalOffsetM(first.real, first);
    expect(Math.hypot(eastM, northM)).toBeLessThan(3);
    expect(first.solution.clockDriftMps).toBeCloseTo(60, 0);
  });

  it('combines the two where it can, with one row an epoch', () => {
    expect(clean.best.map((row) => ROW_METHODS[row.method])).toEqual(['doppler', ...Array(59).fill('combined')]);
    expect(worstErrorMps(clean.best.slice(1))).toBeLessThan(CARRIER_LIMIT_MPS);
  });

  it.each(['doppler', 'carrier', 'best'])('gives the same %s rows when only those are asked for', (method) => {
    const alone = solveScene(scene, { method });
    expect(alone[method]).toEqual(clean[method]);
    expect(alone.doppler.length + alone.carrier.length + alone.best.length).toBe(clean[method].length);
  });

  it.each([0.005, 0.02, 0.2])('learns an honest sigma for a Doppler noise of %f m/s', (dopplerSigmaMps) => {
    const { doppler } = solveScene(simulateScene({ seconds: 400, dopplerSigmaMps }), { method: 'doppler' });
    const within = doppler.filter((row) => Math.abs(row.veMps - row.real.veMps) < 2 * Math.sqrt(row.varianceEastM2ps2));
    expect(within.length / doppler.length).toBeGreaterThan(0.88);
    expect(within.length / doppler.length).toBeLessThan(0.995);
  });

  it('uses only the chosen systems', () => {
    const { best } = solveScene(scene, { systems: ['E', 'R'] });
    expect(new Set(best.flatMap((row) => trusted(row).map((name) => name[0])))).toEqual(new Set('ER'));
  });

  it.each([undefined, Number.POSITIVE_INFINITY])('follows a climb of 8 m/s with a vertical sigma of %s', (sigma) => {
    const climbing = simulateScene({ truth: circling({ speedMps: 60, climbMps: 8 }) });
    const { doppler } = solveScene(climbing, { verticalSpeedSigmaMps: sigma });
    expect(Math.max(...doppler.map((row) => Math.abs(row.vuMps - 8)))).toBeLessThan(0.15);
  });

  it('gives no azimuth at rest', () => {
    const { best } = solveScene(simulateScene({ truth: circling({ speedMps: 0 }) }));
    expect(best.map((row) => row.azimuthDeg)).toEqual(Array(60).fill(Number.NaN));
  });
});

describe('on faulty measurements', () => {
  it('leaves out a phase for the interval in which its half-cycle flag toggles, and keeps its Doppler', () => {
    const { carrier, doppler } = solveScene(
      edited(scene, (o, i) =>
        o.satellite === victim && i < 30 ? { halfCycleUnresolved: true, phaseCycles: o.phaseCycles + 0.5 } : {},
      ),
    );
    expect([28, 29, 30].map((i) => usesVictim(carrier[i]))).toEqual([true, false, true]);
    expect(usesVictim(doppler[30])).toBe(true);
    expect(worstErrorMps(carrier)).toBeLessThan(CARRIER_LIMIT_MPS);
  });

  it.each([0.5, 1, 1e6])('marks an unflagged slip of %f cycles as an outlier', (cycles) => {
    const { carrier } = solveScene(
      edited(scene, (o, i) => (o.satellite === victim && i >= 30 ? { phaseCycles: o.phaseCycles + cycles } : {})),
    );
    expect(trusted(carrier[29])).not.toContain(victim);
    expect(worstErrorMps(carrier)).toBeLessThan(CARRIER_LIMIT_MPS);
  });

  it('is not pulled by a quarter of the Dopplers being reflections', () => {
    const reflected = satellites.filter((_, i) => i % 4 === 0);
    const { doppler } = solveScene(
      edited(scene, (o, i) =>
        reflected.includes(o.satellite)
          ? { dopplerHz: o.dopplerHz + 20 + ((i + reflected.indexOf(o.satellite) * 7) % 40) }
          : {},
      ),
    );
    expect(doppler).toHaveLength(60);
    expect(worstErrorMps(doppler)).toBeLessThan(DOPPLER_LIMIT_MPS);
  });

  it.each([
    ['Doppler', (o) => ({ dopplerHz: -o.dopplerHz })],
    ['carrier phase', (o) => ({ phaseCycles: -o.phaseCycles })],
  ])('names and turns round a %s of the opposite sign', (name, change) => {
    const { best, tracker } = solveScene(edited(scene, change));
    expect(tracker.outcomes.warnings()).toEqual([
      expect.stringContaining(`The ${name} is written with the opposite sign`),
    ]);
    expect(best).toEqual(clean.best);
    expect(clean.tracker.outcomes.warnings()).toEqual([]);
  });

  describe.each([true, false])('at a 1 ms clock step, the phase stepping: %s', (phaseSteps) => {
    const stepM = SPEED_OF_LIGHT_MPS / 1000;
    const stepped = edited(scene, (o, i, wavelengthM) =>
      i < 30
        ? {}
        : { pseudorangeM: o.pseudorangeM + stepM, phaseCycles: o.phaseCycles + (phaseSteps ? stepM / wavelengthM : 0) },
    );

    it.each([0.001, 0])('has no spike when the time tags step by %f s', (tagStepS) => {
      const epochs = stepped.epochs.map((epoch, i) =>
        i < 30 ? epoch : { ...epoch, time: addSeconds(epoch.time, tagStepS) },
      );
      const { doppler, carrier, best } = solveScene({ ...stepped, epochs });
      expect([doppler.length, carrier.length, best.length]).toEqual([60, 59, 60]);
      expect(worstErrorMps(doppler)).toBeLessThan(DOPPLER_LIMIT_MPS);
      expect(worstErrorMps([...carrier, ...best.slice(1)])).toBeLessThan(2 * CARRIER_LIMIT_MPS);
    });
  });

  it('uses one ephemeris at both ends of a phase difference', () => {
    // Every clock is given anew, up to 3 m off, with a reference time that takes over in the middle of the scene.
    const store = new EphemerisStore();
    const { time } = scene.epochs[30];
    const renewed = scene.store.all().map((old, i) => ({ ...old, clockBiasS: old.clockBiasS + (i % 10) * 1e-9 }));
    const newer = new EphemerisStore();
    for (const ephemeris of renewed) newer.add(ephemeris);
    store.find = (satellite, at) => (at.towS < time.towS ? scene.store : newer).find(satellite, at);
    const { carrier } = solveScene({ ...scene, store });
    expect(carrier).toHaveLength(59);
    expect(carrier[29].satellites).toBeGreaterThan(20);
    expect(worstErrorMps(carrier)).toBeLessThan(CARRIER_LIMIT_MPS);
  });

  it('does not difference phase across an outage', () => {
    const { carrier, best } = solveScene({ ...scene, epochs: scene.epochs.filter((_, i) => i < 20 || i >= 40) });
    expect([carrier.length, best.length]).toEqual([38, 40]);
    expect(worstErrorMps(carrier)).toBeLessThan(CARRIER_LIMIT_MPS);
  });

  it('survives a pseudorange that is a millisecond off, and a band that is 2 km off', () => {
    const { doppler } = solveScene(
      edited(scene, (o) => ({
        pseudorangeM: o.pseudorangeM + (o.satellite === victim ? 299792 : 0) + (o.signal[0] === '2' ? 2000 : 0),
      })),
    );
    const offsetsM = doppler.map((row) => Math.hypot(...Object.values(horizontalOffsetM(row.real, row))));
    expect(offsetsM).toHaveLength(60);
    expect(Math.max(...offsetsM)).toBeLessThan(5);
  });

  it('goes on with three satellites and a larger sigma, unless no vertical speed is assumed', () => {
    const kept = satellites.filter((_, i) => i % 8 === 0).slice(0, 3);
    const hidden = edited(scene, (o, i) => (i < 30 || kept.includes(o.satellite) ? {} : null));
    const { doppler } = solveScene(hidden);
    expect(doppler).toHaveLength(60);
    expect(doppler[40].sigmaAzimuthDeg).toBeGreaterThan(3 * doppler[20].sigmaAzimuthDeg);
    expect(solveScene(hidden, { verticalSpeedSigmaMps: Number.POSITIVE_INFINITY }).doppler).toHaveLength(30);
  });

  it('drops repeated epochs with a warning, and is not shut out by one of a wild date', () => {
    const wild = { ...scene.epochs[10], time: { week: 9000, towS: 5 } };
    const { doppler, tracker } = solveScene({
      ...scene,
      epochs: [...scene.epochs.slice(0, 10), wild, ...scene.epochs.slice(8)],
    });
    expect(doppler).toHaveLength(60);
    expect(tracker.outcomes.warnings()).toEqual([expect.stringContaining('2 raw epochs were left out')]);
  });

  it.each([Number.NaN, Number.POSITIVE_INFINITY, 1e300, -1e9])('recovers after values of %f', (value) => {
    const fields = ['pseudorangeM', 'phaseCycles', 'dopplerHz', 'cn0DbHz'];
    const { best } = solveScene(
      edited(scene, (o, i) =>
        i >= 10 && i < 18 && (i % 2 || o.satellite === victim) ? { [fields[(i - 10) >> 1]]: value } : {},
      ),
    );
    expect(best.every((row) => Number.isFinite(row.veMps + row.varianceEastM2ps2 + row.latDeg))).toBe(true);
    expect(worstErrorMps(best.slice(-30))).toBeLessThan(CARRIER_LIMIT_MPS);
  });
});
