import type { Cause, Finding } from '../../analysis/types/finding.ts';
import type { FieldScore, Flight, FlightCompass } from '../../analysis/types/flight.ts';
import type { ThreeAxisCorrection } from '../../compass/profile/profile.ts';
import type { TermGroup } from '../../compass/three-axis/terms.ts';
import { norm } from '../../math/rotations.ts';
import { type AttitudeSummary, SLOWEST_IMU_HZ } from '../../reference/attitude/attitude.ts';
import { listText } from './numbers.ts';
import { present, sentences } from './sentences.ts';
import { type Columns, type Fact, type WordedTable, wordedTable } from './table.ts';

const WHAT_TO_FLY =
  'Fly for two minutes, speeding up and braking in several directions, and turn the nose through a full circle each way.';
const WHAT_TO_REPEAT = 'Repeat it, speeding up and braking, with a full turn each way.';
const WHAT_TO_LOG = `Log the gyro and accelerometer at ${SLOWEST_IMU_HZ} Hz or more: in ArduPilot the IMU bit of LOG_BITMASK, in PX4 the default SDLOG_PROFILE. Use the onboard log, not the telemetry.`;

interface Advice {
  message: string;
  remedy: string;
}

function degrees(valueDeg: number): string {
  return `${valueDeg.toFixed(valueDeg < 10 ? 1 : 0)}°`;
}

/** The attitude shows nothing finer than a degree. */
function promised(valueDeg: number): string {
  return valueDeg < 1 ? 'under 1°' : degrees(valueDeg);
}

function whyNoAttitude({ cannotTell, imuRateHz, cutBy }: AttitudeSummary, flies = true): Advice {
  const remedy = flies ? WHAT_TO_FLY : 'Speed up, brake and turn both ways for two minutes.';
  const unlogged = (message: string): Advice => ({ message, remedy: WHAT_TO_LOG });
  if (cannotTell === 'no-imu')
    return unlogged('The log has no gyro and accelerometer in known units on the clock of the GNSS.');
  if (cannotTell === 'slow-imu')
    return unlogged(`The IMU is logged at ${imuRateHz.toFixed(0)} Hz, too slowly to follow the turns.`);
  const cut = cutBy === null ? '' : cutBy === 'crash' ? ' before an impact' : ' between the gaps of its IMU';
  if (cannotTell === 'no-motion') return { message: `The log holds too little motion${cut} to show the yaw.`, remedy };
  return { message: `A hover or a steady speed does not show the yaw, and the log holds little else${cut}.`, remedy };
}

export function noAttitudeText(summary: AttitudeSummary, flies = true): string {
  const { message, remedy } = whyNoAttitude(summary, flies);
  return `Cannot tell the yaw without the compass. ${message} ${remedy}`;
}

/** Such as "6 (yaw 270°)". */
function rotationText({ number, eulerDeg }: FlightCompass['rotation']): string {
  const angles = ['roll', 'pitch', 'yaw'].flatMap((name, i) =>
    eulerDeg[i] ? `${name} ${eulerDeg[i].toFixed(0)}°` : [],
  );
  return `${number ?? 'custom'} (${angles.join(', ') || 'none'})`;
}

function motorText({ motorMg }: Pick<FlightCompass, 'motorMg'>, load: Flight['load']): string {
  return load === 'current' ? `${norm(motorMg).toFixed(1)} mG/A` : `${norm(motorMg).toFixed(0)} mG at full throttle`;
}

/** Null for a compass whose fit is in no doubt. */
export function doubtOf(compass: FlightCompass): (Advice & { cause: string }) | null {
  return compass.doubt && { cause: compass.doubt, ...doubtAdvice(compass) };
}

export function doubtAdvice(compass: FlightCompass): Advice {
  const { source, doubt, circleSigmaDeg, fitted, rotation } = compass;
  if (doubt === 'rotation')
    return { message: `The flight does not tell the rotation of ${source} from an offset.`, remedy: WHAT_TO_REPEAT };
  if (doubt === 'few-headings') {
    const message = `The nose pointed too few ways: on other headings ${source} may be ${degrees(circleSigmaDeg)} out.`;
    return { message, remedy: WHAT_TO_REPEAT };
  }
  if (doubt === 'fixed-rotation') {
    const message = `${source} lies at rotation ${rotationText(rotation)}, but the autopilot turns it with the board.`;
    return { message, remedy: 'Mark it as external or switch it off, and fly again.' };
  }
  const message = `${degrees(fitted.headingDeg)} RMS of ${source} is left that no calibration explains.`;
  return { message, remedy: 'Move it away from power wires, servos and payloads, and fly again.' };
}

/** What to do, and what it gains. */
export function flightHeadline(compass: FlightCompass): string {
  const { source, status, rotation, flown, fitted } = compass;
  const gain = `its heading error falls from ${degrees(flown.headingDeg)} to ${promised(fitted.headingDeg)} RMS`;
  const doubt = doubtOf(compass);
  if (status === 'uncertain' && doubt)
    return `Cannot tell how to calibrate ${source}. ${doubt.message} ${doubt.remedy}`;
  if (rotation.wrong)
    return `Set ${rotation.parameter ?? `the rotation of ${source}`} to ${rotationText(rotation)} and apply the fitted calibration: ${gain}.`;
  if (status === 'improved') return `Apply the fitted calibration to ${source}: ${gain}.`;
  return `Keep the calibration of ${source}: it is already as good as a new fit, ${degrees(flown.headingDeg)} against ${degrees(fitted.headingDeg)} RMS.`;
}

/** The remedy has no full stop, as its flags are still to follow. */
export type Words = Pick<Finding, 'title' | 'message' | 'remedy'>;

export function yawUnknownWords({ evidence: { attitude, flies } }: Cause): Words {
  const { message, remedy } = whyNoAttitude(attitude as AttitudeSummary, flies);
  return { title: 'We cannot tell where the vehicle pointed', message, remedy: remedy.slice(0, -1) };
}

export function threeAxisWords({ kind, evidence }: Cause): Words {
  const fit = evidence.threeAxis as NonNullable<Cause['evidence']['threeAxis']>;
  const { source, autopilot, rotation, load } = fit;
  const how = autopilot ? ` (azimuth correction LOG --for ${autopilot} -o FILE)` : '';
  const apply = 'Apply the fitted calibration';
  if (kind === 'wrong-rotation') {
    const flown = rotation.parameter ? `${rotation.parameter} is ${rotation.flownNumber}, but ` : '';
    const message = `${flown}${source} is mounted at rotation ${rotationText(rotation)}, ${degrees(rotation.errorDeg)} away.`;
    return { title: 'The compass is set to the wrong rotation', message, remedy: `${apply}, which sets it${how}` };
  }
  if (kind === 'motor-interference')
    return {
      title: 'The motors disturb the compass',
      message: `The field changes by ${motorText(fit, load)}, which turns the heading by ${degrees(fit.motorDeg)} RMS.`,
      remedy: `Move it away from the power wires, or apply the fitted calibration${how}`,
    };
  if (kind === 'disturbance')
    return {
      title: 'The compass is disturbed or faulty',
      message: `${degrees(fit.fitted.headingDeg)} RMS is left that no calibration explains.`,
      remedy: 'Move it away from wires, servos and payloads',
    };
  const message = `A fit to this log does better, and moves its offsets by ${norm(fit.offsetMg).toFixed(0)} mG.`;
  return { title: 'The compass is poorly calibrated', message, remedy: apply + how };
}

/** Empty with one compass. */
export function firstCompassText({ compasses, best }: Flight): string {
  const compass = compasses.find(({ source }) => source === best);
  if (!compass || compasses.length < 2) return '';
  if (compass === compasses[0]) return `Keep ${best} first.`;
  const how = compass.putFirst ? ` (${compass.putFirst.join(' = ')}, after any parameters are loaded)` : '';
  return `Put ${best} first${how}.`;
}

/** What the log lacks, and what was left out of it. */
export function flightNotes({ missing, load, field }: Flight, { cutBy }: AttitudeSummary): string[] {
  const lacks = {
    current: `no usable current (${load ? 'the throttle stands in' : 'motor interference is not fitted'})`,
    parameters: 'no compass parameters (no file can be written)',
    'second-compass': 'no second compass',
  };
  return [
    missing.length > 0 && `The log has ${listText(missing.map((key) => lacks[key]))}.`,
    cutBy === 'crash' && 'An impact or crash ends the flight, and is left out.',
    cutBy === 'imu-gap' && 'The IMU has gaps, so only its longest stretch of motion is used.',
    field.model.endsWith('extrapolated') && `The Earth's field is from ${field.model}, with a wider sigma.`,
  ].filter((note) => note !== false);
}

/** In place of the answers that a comparison of headings gives. */
export function flightAnswers(
  fit: FlightCompass,
  aboutMeanDeg: number,
  { yawSigmaDeg }: AttitudeSummary,
): Record<'installed' | 'calibrated', { value: string; detail: string }> {
  const { flown, fitted, status, doubt } = fit;
  const value = {
    improved: `${promised(fitted.headingDeg)}${doubt ? ', in doubt' : ''}`,
    'as-good': 'No gain',
    uncertain: 'Cannot tell',
  };
  return {
    installed: {
      value: degrees(flown.headingDeg),
      detail: `RMS from the attitude (sigma ${degrees(yawSigmaDeg)}), mean included. As logged, it is ${degrees(aboutMeanDeg)} about the mean.`,
    },
    calibrated: {
      value: value[status],
      detail: `A three-axis fit leaves ${promised(fitted.headingDeg)} RMS, held out.`,
    },
  };
}

export function threeAxisFacts({ matrix, offset, perLoad, load }: ThreeAxisCorrection, latencyS: number): Fact[] {
  const list = (values: number[]): string => values.map((value) => value.toFixed(3)).join(', ');
  const unit = load === 'current' ? 'for each ampere' : 'at full throttle';
  return present([
    { label: 'Matrix', value: 'Fitted', detail: `by rows, on the samples as logged: ${matrix.map(list).join('; ')}` },
    { label: 'Offset', value: `${norm(offset).toFixed(1)} µT`, detail: `to add: ${list(offset)}` },
    load && { label: 'Motors', value: `${norm(perLoad).toFixed(2)} µT`, detail: `to add ${unit}: ${list(perLoad)}` },
    { label: 'Lag', value: `${(-latencyS).toFixed(2)} s`, detail: 'of the compass behind the IMU, not taken out' },
  ]);
}

function faultsText(compass: FlightCompass, load: Flight['load']): string {
  const sizes: Partial<Record<TermGroup, string>> = {
    offset: `offset ${norm(compass.offsetMg).toFixed(0)} mG`,
    scale: `scale ${compass.scale.toFixed(2)}`,
    'soft-iron': 'soft iron',
    misalignment: `misaligned ${compass.misalignmentDeg.toFixed(0)}°`,
    load: `motors ${motorText(compass, load).replace(' at full throttle', '')}`,
  };
  const faults = [...(compass.rotation.wrong ? ['rotation'] : []), ...compass.supported.map((group) => sizes[group])];
  if (compass.status === 'uncertain') return 'cannot tell';
  return faults.join(', ') || (compass.status === 'improved' ? 'small errors' : 'nothing');
}

export function flightTable(flight: Flight): WordedTable {
  const score = ({ headingDeg, fieldMg }: FieldScore): string => `${degrees(headingDeg)}, ${fieldMg.toFixed(0)} mG`;
  const columns: Columns<FlightCompass> = [
    ['Compass', ({ source }) => source],
    ['As flown', ({ flown }) => score(flown)],
    ['Fitted', ({ fitted }) => score(fitted)],
    ['Wrong with it', (compass) => faultsText(compass, flight.load)],
  ];
  const note = sentences('RMS errors of heading and field; the fit is held out.', firstCompassText(flight));
  return wordedTable('Each compass against the attitude', columns, flight.compasses, note);
}

export function isAboutCompassChoice(warning: string): boolean {
  return warning.includes('(--compass NAME)');
}
