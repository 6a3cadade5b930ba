import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { Argument, type Command, Option } from 'commander';
import { writeOutput } from '../../electron/files/write-output.ts';
import { RECORDING_EXTENSION } from '../../electron/storage/recording-format.ts';
import { COMPASS_MESSAGES } from '../../shared/simulation/compass-messages.ts';
import { SCENARIOS, type ScenarioName } from '../../shared/simulation/scenarios.ts';
import {
  DEFAULT_GNSS_RATE_HZ,
  GNSS_FORMATS,
  type SimulationOptions,
  simulateDrive,
} from '../../shared/simulation/simulate-drive.ts';
import { describeTruth, logBytes, trajectoryCsv } from '../../shared/simulation/simulation-files.ts';
import { UserError } from '../../shared/text/user-error.ts';
import { addOptions, givenValues, numberBetween } from '../options/option-values.ts';
import { printWarnings } from '../output/warnings.ts';

const SIMULATION_FLAGS = {
  seed: 'seed',
  duration: 'durationS',
  rest: 'restS',
  gnssRate: 'gnssRateHz',
  compassRate: 'compassRateHz',
  gnssFormat: 'gnssFormat',
  compassFormat: 'compassFormat',
  sigmaV: 'sigmaVelocityMps',
  sigmaMag: 'sigmaMagDeg',
  bias: 'biasDeg',
  latency: 'latencyS',
  roll: 'rollDeg',
  pitch: 'pitchDeg',
} as const;

interface Flags {
  output?: string;
  truth?: string;
  stream?: 'gnss' | 'compass';
}

const LONGEST_S = 30 * 86400;
const COMPASS_FORMATS = Object.keys(COMPASS_MESSAGES);

export function define(command: Command): void {
  command
    .description('write a seeded drive with known truth, as the bytes that the devices would send')
    .addArgument(
      new Argument(
        '[scenario]',
        "the paper's test, a town drive with turns, stops, reversing, lag and deviation, or a multirotor's flight",
      )
        .choices(Object.keys(SCENARIOS))
        .default('paper'),
    )
    .option('-o, --output <FILE>', `a log of both devices, or a recording if the name ends in ${RECORDING_EXTENSION}`)
    .option('--truth <FILE>', 'also write the true trajectory as CSV, for --reference')
    .option('--seed <N>', 'the same seed gives the same bytes', numberBetween(0, 2 ** 30), 1)
    .option('--duration <S>', 'cut or repeat the legs to last this long', numberBetween(1, LONGEST_S))
    .option('--rest <S>', 'time at rest before the first leg', numberBetween(0, LONGEST_S))
    .option('--gnss-rate <HZ>', 'epochs a second', numberBetween(0.1, 100), DEFAULT_GNSS_RATE_HZ)
    .action(simulate);
  addOptions(command, [
    ['--compass-rate <HZ>', 'samples a second (default: 10, or 50 for the flight)', numberBetween(0.1, 1000)],
    ['--gnss-format <NAME>', 'what the receiver sends (default: nmea, or ubx for the flight)', GNSS_FORMATS],
    new Option('--raw', 'short for --gnss-format raw: UBX with ephemeris').implies({ gnssFormat: 'raw' }),
    ['--compass-format <NAME>', 'what the compass sends (default: hdg, or vectornav for the flight)', COMPASS_FORMATS],
    ['--stream <NAME>', 'write only one device', ['gnss', 'compass']],
    ['--sigma-v <MPS>', "the receiver's velocity sigma per axis", numberBetween(0, 10)],
    ['--sigma-mag <DEG>', "the compass's sigma", numberBetween(0, 90)],
    ['--bias <DEG>', 'the mounting bias', numberBetween(-180, 180)],
    ['--latency <S>', 'positive when the GNSS is late', numberBetween(-30, 30)],
    ['--roll <DEG>', 'how far a car rolls each way', numberBetween(0, 60)],
    ['--pitch <DEG>', 'how far it pitches', numberBetween(0, 60)],
  ]);
}

async function simulate(scenario: ScenarioName, flags: Flags): Promise<void> {
  if (!flags.output && process.stdout.isTTY)
    throw new UserError('Name the file to write with -o, such as -o drive.nmea.');
  const simulation = simulateDrive({ ...givenValues<SimulationOptions>(SIMULATION_FLAGS, flags), scenario });
  if (flags.truth) printWarnings(writeOutput(flags.truth, trajectoryCsv(simulation)));
  if (!flags.output) await pipeline(Readable.from(logBytes(simulation, flags.stream)), process.stdout);
  else if (/\.(azdb|db|sqlite3?)$/i.test(flags.output)) {
    const { storeSimulation } = await import('../../electron/recorder/store-simulation.ts');
    storeSimulation(flags.output, `Simulated ${scenario === 'flight' ? scenario : `${scenario} drive`}`, simulation);
  } else printWarnings(writeOutput(flags.output, logBytes(simulation, flags.stream)));
  process.stderr.write(`${describeTruth(simulation)}\n`);
}
