import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { analyzeFiles } from './planted-faults.ts';

const RAD = Math.PI / 180;
const [sin, cos] = [(deg: number) => Math.sin(deg * RAD), (deg: number) => Math.cos(deg * RAD)];
const wrap = (deg: number) => deg - 360 * Math.round(deg / 360);
const BLAMES_COMPASS = ['deviation', 'mount-moved', 'drift', 'compass-noise', 'disturbance'];

/** What a compass reads beside real iron: the field is stretched and shifted, which is no sum of two harmonics. */
function besideIron(draw) {
  const [shift, towardsDeg, stretch] = [draw.between(0.08, 0.2), draw.between(0, 360), draw.between(0.9, 1.1)];
  return (deg: number) =>
    Math.atan2(sin(deg) + shift * sin(towardsDeg), stretch * cos(deg) + shift * cos(towardsDeg)) / RAD;
}

/** A first-order low pass of the generator's 10 Hz headings, which is no pure delay. */
function damped(timeConstantS: number) {
  let lastDeg: number | undefined;
  return (deg: number) =>
    (lastDeg = lastDeg === undefined ? deg : lastDeg + (wrap(deg - lastDeg) * 0.1) / timeConstantS);
}

/** Wander of unit sigma, stepped at 10 Hz. */
function wander(draw, memoryS: number) {
  const kept = Math.exp(-0.1 / memoryS);
  let value = draw.gauss();
  return () => (value = kept * value + Math.sqrt(1 - kept * kept) * draw.gauss());
}

/**
 * Drives whose faults have forms that the error model lacks, from the generator that lies beside the corpus. Each gives
 * what is wrong with its answer; capitals mark a wrong answer that was given with no doubt.
 */
export async function openForeignTrials(corpus: string) {
  const { random, follow, townRoute, observe, stampedLog } = await import(
    pathToFileURL(join(corpus, '..', 'trials', 'drive.mjs')).href
  );
  const car = (draw, fault) => ({ log: stampedLog(observe(townRoute(draw), draw, fault)), ...fault });
  const boat = (draw, fault, { speedAt = (_: number) => 3, logsWater = true, windKnots = 1, windFromDeg = 0 } = {}) => {
    const startDeg = draw.between(0, 360);
    const legs = [1, -1].flatMap((side) =>
      Array.from({ length: 8 }, () => [
        [draw.between(50, 70), 3, 0],
        [15, 3, 3 * side],
      ]).flat(),
    );
    const route = follow(legs, startDeg).map(({ headingDeg }) => ({ headingDeg, speedMps: speedAt(headingDeg) }));
    const water = ({ tS }) =>
      `VWVHW,,T,,M,${(route[Math.round(10 * tS)].speedMps / 0.514444 + 0.05 * draw.gauss()).toFixed(1)},N,,K`;
    const wind = () => `WIMWD,${(windFromDeg + 8 * draw.gauss() + 360).toFixed(0) % 360},T,,M,${windKnots},N,,M`;
    const rows = observe(route, draw, { every: 10, sigmaVelocityMps: 0.03, ...fault });
    return { log: stampedLog(rows, undefined, (row) => (logsWater ? [water(row), wind()] : [])), ...fault };
  };
  const trials = {
    'a car beside real iron': (draw) => {
      const iron = besideIron(draw);
      return { ...car(draw, { compass: iron }), iron, first: 'deviation', passed: false, sure: true };
    },
    'a car with a damped compass': (draw) => ({
      ...car(draw, { compass: damped(draw.between(1, 2)) }),
      first: 'latency',
      passed: false,
      sure: true,
    }),
    'a car whose heading settles as it warms up': (draw) => ({
      ...car(draw, { compass: (deg, { tS }) => deg + 16 * Math.exp(-tS / 400) }),
      first: 'drift',
      passed: false,
    }),
    'a car whose mount creeps for a minute': (draw) => ({
      ...car(draw, { compass: (deg, { tS }) => deg + 4 * Math.tanh((tS - 500) / 20) }),
      first: 'mount-moved',
      passed: false,
    }),
    'a car whose heading is the course with noise added': (draw) => ({
      ...car(draw, { compass: (_, row) => row.courseDeg - row.declinationDeg + 0.3 * draw.gauss() }),
      first: 'not-independent',
      passed: null,
    }),
    'a boat beside real iron in a tide that veers': (draw) => {
      const [iron, setDeg] = [besideIron(draw), draw.between(0, 360)];
      const flow = (tS: number) => [0.45 * sin(setDeg + tS / 15), 0.45 * cos(setDeg + tS / 15)];
      return { ...boat(draw, { compass: iron, flow }), iron, among: ['current', 'deviation'], sure: true };
    },
    'a boat beside real iron in a tide, with no instruments': (draw) => {
      const [iron, setDeg] = [besideIron(draw), draw.between(0, 360)];
      const current = [0.4 * sin(setDeg), 0.4 * cos(setDeg)];
      return { ...boat(draw, { compass: iron, current }, { logsWater: false }), iron, among: ['current', 'deviation'] };
    },
    'a sound compass in a river with eddies': (draw) => {
      const [east, north] = [wander(draw, 40), wander(draw, 40)];
      return { ...boat(draw, { flow: () => [0.4 + 0.1 * east(), 0.1 * north()] }), sound: true };
    },
    'a sound compass under sail, with most leeway close-hauled': (draw) => {
      const windFromDeg = draw.between(0, 360);
      const speedAt = (deg: number) => 2.8 - 0.7 * cos(deg - windFromDeg);
      const flow = (_: number, deg: number) => {
        const sideMps = 0.2 * sin(deg - windFromDeg) * (1 + 0.6 * cos(deg - windFromDeg));
        return [sideMps * cos(deg), -sideMps * sin(deg)];
      };
      return {
        ...boat(draw, { flow }, { speedAt, logsWater: draw.sign() > 0, windKnots: 15, windFromDeg }),
        sound: true,
      };
    },
    'a boat beside real iron, with leeway too': (draw) => {
      const [iron, windFromDeg] = [besideIron(draw), draw.between(0, 360)];
      const flow = (_: number, deg: number) =>
        [cos(deg), -sin(deg)].map((side) => 0.25 * sin(deg - windFromDeg) * side);
      return { ...boat(draw, { compass: iron, flow }, { windKnots: 16, windFromDeg }), iron };
    },
    'a sound compass on a plane in turbulence': (draw) => {
      const [east, north] = [wander(draw, 15), wander(draw, 15)];
      const route = follow(
        Array.from({ length: 20 }, () => [
          [35, 22, 0],
          [9, 22, 10],
        ]).flat(),
        draw.between(0, 360),
      );
      const rows = observe(route, draw, { flow: () => [1.2 * east(), 5 + 1.2 * north()] });
      return { log: stampedLog(rows.filter(({ tS }) => tS > 15)), sound: true };
    },
  };
  const run = async (name: string, seed: number) => {
    const trial = trials[name](random(1000 * seed + Object.keys(trials).indexOf(name)));
    return faultsOf(trial, await analyzeFiles({ 'drive.log': trial.log }, { limits: { maxRmsDeg: 2 } }));
  };
  return { names: Object.keys(trials), run };
}

function faultsOf(
  { iron = (deg: number) => deg, first, among = [], sound, sure, ...trial },
  { findings, calibrated, passed },
) {
  const grave = findings.filter(({ severity }) => severity !== 'note');
  const { bDeg = 0, cDeg = 0, dDeg = 0, eDeg = 0 } = (calibrated.improves && calibrated.deviation) || {};
  const missesDeg = Array.from({ length: 36 }, (_, i) => {
    const read = iron(10 * i);
    return wrap(read + bDeg * sin(read) + cDeg * cos(read) + dDeg * sin(2 * read) + eDeg * cos(2 * read) - 10 * i);
  });
  const cardDeg = Math.sqrt(missesDeg.reduce((sum, deg) => sum + deg * deg, 0) / missesDeg.length);
  const doubted = calibrated.doubts.length > 0;
  const blamed = sound
    ? grave.filter(({ kind, alternatives }) => BLAMES_COMPASS.includes(kind) && alternatives.length === 0)
    : [];
  return [
    first && findings[0]?.kind !== first && `leads with ${findings[0]?.kind}`,
    ...among.map((kind) => !grave.some((finding) => finding.kind === kind) && `lacks ${kind}`),
    ...blamed.map(({ kind }) => `FALSE ${kind}`),
    sound && passed === false && 'FALSE FAIL',
    trial.passed !== undefined && passed !== trial.passed && (passed ? 'FALSE PASS' : `passed is ${passed}`),
    cardDeg > 1.5 && !doubted && `FALSE CARD, ${cardDeg.toFixed(1)}° RMS off`,
    sure && (doubted || cardDeg > 1) && `the card is ${cardDeg.toFixed(2)}° RMS off${doubted ? ', and doubted' : ''}`,
  ].filter((fault) => typeof fault === 'string');
}
