import { type Command, InvalidArgumentError, Option } from 'commander';
import {
  PAPER_PRECISE_SIGMA_VELOCITY_MPS,
  PAPER_SIGMA_VELOCITY_MPS,
  PAPER_TABLE_1_SPEEDS_MPS,
  predictedSigmaDeg,
  rangeRateErrorBoundMps,
  speedNeededMps,
} from '../../shared/azimuth/prediction.ts';
import { formatFigure } from '../../shared/output/wording/figures.ts';
import { numberList } from '../options/option-values.ts';
import { printJson, printSections, textTable } from '../output/text-table.ts';

type Flags = Record<'sigmaV' | 'speeds' | 'accuracy' | 'orbitError', number[]> & { json?: boolean };

/** The paper's claim of half a degree, and its two examples under equation 5 beside the broadcast orbits' error. */
const ACCURACIES_DEG = [1, 0.5];
const ORBIT_ERRORS_M = [1.6, 10, 100];
const USUAL_SIGMAS_MPS = [PAPER_SIGMA_VELOCITY_MPS, PAPER_PRECISE_SIGMA_VELOCITY_MPS];
/** Below this many sigmas of speed, the small-angle result is out by 5% or more. */
const SMALL_ANGLE_SIGMAS = 3;

export function define(command: Command): void {
  command
    .description("predict the azimuth's accuracy from the velocity's, as the paper's Table 1 does")
    .addOption(list('--sigma-v <MPS,...>', 'velocity sigmas per axis', USUAL_SIGMAS_MPS))
    .addOption(list('--speeds <MPS,...>', 'the speeds of the table', PAPER_TABLE_1_SPEEDS_MPS))
    .addOption(
      list('--accuracy <DEG,...>', 'wanted one-sigma accuracies, for the speed that each needs', ACCURACIES_DEG),
    )
    .addOption(list('--orbit-error <M,...>', 'orbit errors, for their bound on the range-rate error', ORBIT_ERRORS_M))
    .option('--json', 'print JSON')
    .action((flags: Flags) => (flags.json ? printJson(predictionJson(flags)) : printSections(predictionText(flags))));
}

function list(flags: string, description: string, usual: readonly number[]): Option {
  return new Option(flags, description).argParser(positiveList).default(usual);
}

function positiveList(text: string): number[] {
  // "0,3" can only be a decimal comma, as zero is not allowed.
  const values = numberList(/^\s*0,\d+\s*$/.test(text) ? text.replace(',', '.') : text);
  if (values.every((value) => value > 0 && Number.isFinite(value))) return values;
  throw new InvalidArgumentError('Give one or more numbers above zero, such as 0.3,0.05.');
}

function predictionJson({ sigmaV, speeds, accuracy, orbitError }: Flags): unknown {
  return {
    predictions: sigmaV.map((sigmaVelocityMps) => ({
      sigmaVelocityMps,
      table: speeds.map((speedMps) => ({ speedMps, sigmaAzimuthDeg: predictedSigmaDeg(sigmaVelocityMps, speedMps) })),
      speedNeeded: accuracy.map((sigmaAzimuthDeg) => ({
        sigmaAzimuthDeg,
        speedMps: speedNeededMps(sigmaVelocityMps, sigmaAzimuthDeg),
      })),
    })),
    orbitErrorBounds: orbitError.map((orbitErrorM) => ({
      orbitErrorM,
      rangeRateErrorMps: rangeRateErrorBoundMps(orbitErrorM),
    })),
  };
}

function predictionText({ sigmaV, speeds, accuracy, orbitError }: Flags): (string | false)[] {
  const heads = sigmaV.map((sigma) => `σv = ${sigma} m/s`);
  const sigmas = speeds.map((speed) => [
    `${speed}`,
    ...sigmaV.map((sigma) => angleText(predictedSigmaDeg(sigma, speed))),
  ]);
  const needed = accuracy.map((deg) => [`${deg}`, ...sigmaV.map((sigma) => formatFigure(speedNeededMps(sigma, deg)))]);
  const bounds = orbitError.map((metres) => [`${metres}`, formatFigure(1000 * rangeRateErrorBoundMps(metres))]);
  return [
    `Azimuth sigma in degrees, σv / v (equation 9)\n${textTable([['Speed, m/s', ...heads], ...sigmas])}`,
    Math.min(...speeds) < SMALL_ANGLE_SIGMAS * Math.max(...sigmaV) &&
      `Equation 9 is a small-angle result, and fails below about ${SMALL_ANGLE_SIGMAS} times σv.`,
    `Speed needed, in m/s\n${textTable([['Accuracy, °', ...heads], ...needed])}`,
    `Largest range-rate error from an orbit error (equation 5)\n${textTable([['Orbit error, m', 'Range rate, mm/s'], ...bounds])}`,
  ];
}

/** Two decimals as in the paper's table, whose last figure is 0.10, unless they would hide the value. */
function angleText(angleDeg: number): string {
  return angleDeg.toFixed(2).startsWith('0.0') ? formatFigure(angleDeg) : angleDeg.toFixed(2);
}
