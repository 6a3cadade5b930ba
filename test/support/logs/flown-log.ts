import { magneticField } from '../../../shared/compass/declination/magnetic-model.ts';
import { utcToGps } from '../../../shared/gnss/time.ts';
import { applyTransposed } from '../../../shared/math/rotations.ts';
import { SeededRandom } from '../../../shared/math/statistics/random.ts';
import { Multirotor } from '../../../shared/simulation/multirotor.ts';
import { SCENARIOS } from '../../../shared/simulation/scenarios.ts';
import { rotate } from '../flights.ts';
import { join, pack } from './packing.ts';

const XYZ = ['X', 'Y', 'Z'];
const ROTATIONS = { 0: [0, 0, 0], 2: [0, 0, 90], 8: [180, 0, 0] };
const FORMATS = [
  ['PARM', 'QNf', 31, 'TimeUS,Name,Value'],
  ['GPS', 'QBIHLLffff', 42, 'TimeUS,Status,GMS,GWk,Lat,Lng,Alt,Spd,GCrs,VZ'],
  ['IMU', 'QBffffff', 36, 'TimeUS,I,GyrX,GyrY,GyrZ,AccX,AccY,AccZ'],
  ['MAG', 'QBhhh', 18, 'TimeUS,I,MagX,MagY,MagZ'],
  ['BAT', 'Qff', 19, 'TimeUS,Volt,Curr'],
];

/** A compass that has never been calibrated, by the names of Copter 4. */
export function blankParameters(number = ''): Record<string, number> {
  const each = (kind: string, value: number) => XYZ.map((axis) => [`COMPASS_${kind}${number}_${axis}`, value]);
  const vectors = Object.fromEntries([...each('OFS', 0), ...each('DIA', 1), ...each('ODI', 0), ...each('MOT', 0)]);
  return { ...vectors, [`COMPASS_SCALE${number}`]: 0, [`COMPASS_ORIENT${number}`]: 0, COMPASS_MOTCT: 0 };
}

/** What ArduPilot's first compass makes of a raw sample, in milligauss. */
export function asArduPilot(p: Record<string, number>, raw: number[], currentA: number): number[] {
  const xyz = (kind: string, absent = 0) => XYZ.map((axis) => p[`COMPASS_${kind}_${axis}`] ?? absent);
  const custom = ['ROLL', 'PITCH', 'YAW'].map((angle) => p[`CUST_ROT${p.COMPASS_ORIENT - 100}_${angle}`]);
  const turned = rotate(ROTATIONS[p.COMPASS_ORIENT] ?? custom, raw);
  const [x, y, z] = turned.map((value, i) => (value + xyz('OFS')[i]) * (p.COMPASS_SCALE || 1));
  const [[xx, yy, zz], [xy, xz, yz]] = [xyz('DIA', 1), xyz('ODI')];
  const field = [xx * x + xy * y + xz * z, xy * x + yy * y + yz * z, xz * x + yz * y + zz * z];
  return field.map((value, i) => value + (p.COMPASS_MOTCT === 2 ? xyz('MOT')[i] * currentA : 0));
}

/**
 * The simulator's flight as a DataFlash log, in pieces. `sense` gives the raw sample of the true field. All compasses
 * read alike, and `truth` gets what they should have read.
 */
export function* flownLog({
  parameters = blankParameters(),
  sense = (fieldMg: number[], _currentA: number) => fieldMg,
  durationS = 120,
  imuHz = 50,
  imus = 1,
  compasses = 1,
  utcS = SCENARIOS.flight.start.utcS,
  truth = [],
}): Generator<Buffer> {
  const message = (type: number, body: Buffer) => join(pack('BBB', 0xa3, 0x95, type), body);
  for (const [type, [name, letters, bytes, names]] of FORMATS.entries())
    yield message(
      128,
      join(pack('BB', type, bytes), name.padEnd(4, '\0'), letters.padEnd(16, '\0'), names.padEnd(64, '\0')),
    );
  for (const [name, value] of Object.entries({ ATC_RAT_RLL_P: 0.1, ...parameters }))
    yield message(0, join(pack('q', 1e6), name.padEnd(16, '\0'), pack('f', value)));
  const { latDeg, lonDeg } = SCENARIOS.flight.start;
  const { vectorUt } = magneticField({ latDeg, lonDeg, heightM: 0, utcS, extrapolates: true });
  const earthMg = vectorUt.map((valueUt) => 10 * valueUt);
  const [vehicle, random] = [new Multirotor(SCENARIOS.flight), new SeededRandom(1)];
  const noisy = (values: number[], sigma: number) => values.map((value) => value + sigma * random.gaussian());
  for (let tick = 0; tick < durationS * imuHz; tick++) {
    const [state, bootUs] = [vehicle.at(tick / imuHz), 2e6 + (tick * 1e6) / imuHz];
    const { attitude, ratesDegps, forceMps2 } = vehicle.motion;
    const ratesRadps = ratesDegps.map((rate) => (rate * Math.PI) / 180 + 0.002);
    const sensed = pack('ffffff', ...noisy(ratesRadps, 0.02), ...noisy(forceMps2, 0.3));
    for (let imu = 0; imu < imus; imu++) yield message(2, join(pack('qB', bootUs, imu), sensed));
    if (tick % (imuHz / 10) !== 0) continue;
    const [fieldMg, currentA] = [applyTransposed(attitude, earthMg), 20 + 6 * Math.sin(tick / imuHz)];
    const raw = sense(fieldMg, currentA);
    truth.push({ raw, fieldMg, currentA });
    yield message(4, pack('qff', bootUs, 16, currentA));
    for (let i = 0; i < compasses; i++)
      yield message(3, pack('qBhhh', bootUs, i, ...noisy(asArduPilot(parameters, raw, currentA), 2)));
    if (tick % (imuHz / 5) !== 0) continue;
    const [east, north, up] = noisy([state.veMps, state.vnMps, state.vuMps], 0.04);
    const { week, towS } = utcToGps(utcS + tick / imuHz);
    const motion = [Math.hypot(east, north), ((Math.atan2(east, north) * 180) / Math.PI + 360) % 360, -up];
    yield message(
      1,
      pack(
        'qBIHiiffff',
        bootUs,
        3,
        1000 * towS,
        week,
        1e7 * state.latDeg,
        1e7 * state.lonDeg,
        state.heightM,
        ...motion,
      ),
    );
  }
}
