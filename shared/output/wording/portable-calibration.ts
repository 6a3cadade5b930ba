import { rightAxis } from '../../compass/profile/axes.ts';
import type { CardRow } from '../../compass/profile/deviation-card.ts';
import { biasHoldsDeclination, type Iron, type Profile } from '../../compass/profile/profile.ts';
import type { SensorAxes } from '../../model/sink.ts';
import type { WordedTable } from './answers.ts';
import { bearingText, signedText } from './numbers.ts';

const DIGITS = 6;

export function deviationCardTable(card: CardRow[], reference: 'magnetic' | 'true'): WordedTable {
  const undriven = card.some(({ driven }) => !driven) ? ' Headings marked * were not driven.' : '';
  return {
    title: 'Deviation card',
    head: ['Compass reads', 'Add', `${reference === 'true' ? 'True' : 'Magnetic'} heading`],
    rows: card.map(({ compassDeg, deviationDeg, correctedDeg, driven }) => [
      `${String(compassDeg).padStart(3, '0')}°${driven ? '' : ' *'}`,
      signedText(deviationDeg, 1),
      bearingText(correctedDeg),
    ]),
    note: `What to add includes the mounting bias, and is positive east. A heading from the field is read after its iron is removed.${undriven}`,
  };
}

/**
 * A profile as plain ASCII for another program: its numbers, their axes and units, and the steps that apply them.
 * A profile does not keep the unit of the field, so that is given where the compass is at hand.
 */
export function portableCalibration(profile: Profile, fieldUnit: 'uT' | 'counts' | null = null): string {
  const { name, sensor, vehicle, mirrored, deviation, biasDeg, latencyS, declinationDeg } = profile;
  const title = [`Calibration "${name}"`, sensor, vehicle].filter(Boolean).join(', ').replace(/\s+/g, ' ');
  const curve = deviation ? ' + B*sin(psi) + C*cos(psi) + D*sin(2*psi) + E*cos(2*psi)' : '';
  const declination = biasHoldsDeclination(profile) ? '' : ' + declination';
  return [
    `# ${title}`,
    '# Angles are in degrees, clockwise from north.',
    ...(profile.heading === 'field' ? fieldSteps(profile, fieldUnit) : ["psi = the device's own heading"]),
    mirrored && 'psi = -psi  # the sensor turns the wrong way',
    `A = ${figure(biasDeg ?? 0)}  # mounting bias${biasDeg === null ? ', not measured' : ''}${declination ? '' : ', with the declination in it'}`,
    ...Object.entries(deviation ?? {}).map(([term, deg]) => `${term[0].toUpperCase()} = ${figure(deg)}`),
    declination &&
      (declinationDeg === null
        ? '# The declination is that of the place and date, positive east; none for a true heading.'
        : `declination = ${figure(declinationDeg)}  # positive east`),
    `true_heading = psi + A${curve}${declination}`,
    latencyS &&
      `# A sample stamped t belongs to GNSS time t ${latencyS < 0 ? '-' : '+'} ${figure(Math.abs(latencyS))} s.`,
  ]
    .filter(Boolean)
    .map((line) => `${line}\n`)
    .join('');
}

function fieldSteps({ axes, iron, useAttitude }: Profile, fieldUnit: 'uT' | 'counts' | null): string[] {
  const unit = {
    uT: 'microtesla',
    counts: "the sensor's counts",
    unknown: 'microtesla if the log states a unit, else counts',
  }[fieldUnit ?? 'unknown'];
  return [
    `# The field is in ${unit}. f points forward and r to the right${axes ? `; down is the sensor's ${axes.down}` : ''}.`,
    ...(axes ? axisSteps(axes) : []),
    ...(useAttitude
      ? ['# If the device gives its attitude, f and r are those of the field rotated into the level plane.']
      : []),
    ...(iron ? ironSteps(iron) : []),
    iron ? 'psi = atan2(-r2, f2)' : 'psi = atan2(-r, f)',
  ];
}

function axisSteps(axes: SensorAxes): string[] {
  const component = (axis: string): string => `${axis[0] === '-' ? '-' : ''}field_${axis[1]}`;
  return [`f = ${component(axes.forward)}`, `r = ${component(rightAxis(axes))}`];
}

function ironSteps({ offsetForward, offsetRight, scaleForward, scaleRight, scaleCross, radius }: Iron): string[] {
  const row = (values: number[]): string => `[${values.map(figure).join(', ')}]`;
  return [
    `offset = ${row([offsetForward, offsetRight])}  # hard iron: forward, right`,
    `matrix = [${row([scaleForward, scaleCross])}, ${row([scaleCross, scaleRight])}]  # soft iron, without unit`,
    'f2 = matrix[0][0]*(f - offset[0]) + matrix[0][1]*(r - offset[1])',
    'r2 = matrix[1][0]*(f - offset[0]) + matrix[1][1]*(r - offset[1])',
    `# Undisturbed, (f2, r2) has a length of ${figure(radius)}.`,
  ];
}

function figure(value: number): string {
  return String(Number(value.toPrecision(DIGITS)));
}
