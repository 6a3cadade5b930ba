import { chooseHeading, trueHeadingsDeg } from '../../compass/heading.ts';
import { rightAxis } from '../../compass/profile/axes.ts';
import type { Profile } from '../../compass/profile/profile.ts';
import { correctField, invert, UNCORRECTED } from '../../compass/three-axis/model.ts';
import { applyTransposed, cross, dot, downFromEuler, rotationFromAxes, times, unit } from '../../math/rotations.ts';
import { RAD_PER_DEG } from '../../math/series/angles.ts';
import { hasKnownValue, TableBuilder } from '../../math/series/table.ts';
import { COMPASS_COLUMNS } from '../../model/compass.ts';
import type { Drive } from '../../model/drive.ts';
import { type FieldUnit, MICROTESLA_PER_UNIT } from '../../model/field-units.ts';
import type { SignedAxis } from '../../model/sink.ts';
import { type Held, profileTarget } from './form/profile-target.ts';
import { axesOf } from './form/sensor-frame.ts';
import { type Correction, comment, type Target } from './form/target.ts';

type Constant = [name: string, value: number, meaning: string];
/** A name and its expression, in the syntax that C and Python share. Constants are in capitals. */
type Step = [name: string, expression: string];

interface Routine {
  about: string[];
  parameters: string[];
  constants: Constant[];
  /** The last gives `heading`, not yet wrapped. */
  steps: Step[];
  /** The arguments, and then the heading that the program itself gives for them. */
  vectors: number[][];
}

type Language = (routine: Routine) => string[];

const FUNCTION = 'azimuth_true_heading_deg';
const TOLERANCE_DEG = 0.02;
/** Heading, roll and pitch. */
const POSES_DEG = [
  [10, 0, 0],
  [100, 0, 0],
  [200, 8, -5],
  [290, -12, 6],
];
const UNIT_TEXT: Record<FieldUnit, string> = {
  uT: 'microtesla',
  nT: 'nanotesla',
  mT: 'millitesla',
  T: 'tesla',
  gauss: 'gauss',
  mgauss: 'milligauss',
  counts: "the sensor's counts",
};

export const C_TARGET = routineTarget('C header', 'azimuth_correction.h', cHeader);
export const PYTHON_TARGET = routineTarget('Python module', 'azimuth_correction.py', pythonModule);

function routineTarget(label: string, fileName: string, language: Language): Target {
  return profileTarget({ label, fileName, hold, write: (held) => written(held, language) });
}

/** Roll and pitch of zero must mean level, which they do not for a sensor on its side that gives no attitude. */
function hold(profile: Profile, drive: Drive | null): Profile {
  const tilts = axesOf(profile).down[1] === 'z' || !drive?.compass || hasKnownValue(drive.compass.samples.downX);
  return { ...profile, useAttitude: profile.useAttitude && tilts };
}

function written(held: Held, language: Language): Pick<Correction, 'content' | 'table' | 'notes'> {
  const { profile, declinationDeg, preamble } = held;
  const { mirrored, deviation, biasDeg } = profile;
  const reading = profile.heading === 'field' ? fieldSteps(profile) : DEVICE_STEPS;
  const curve =
    ' + DEVIATION_B_DEG * sin(psi) + DEVIATION_C_DEG * cos(psi) + DEVIATION_D_DEG * sin(2 * psi) + DEVIATION_E_DEG * cos(2 * psi)';
  const constants: Constant[] = [
    ['DECLINATION_DEG', declinationDeg, 'positive east; change it for another place'],
    ['BIAS_DEG', biasDeg ?? 0, 'the mounting bias'],
    ...Object.entries(deviation ?? {}).map(
      ([term, deg]): Constant => [`DEVIATION_${term[0].toUpperCase()}_DEG`, deg, 'deviation'],
    ),
    ...reading.constants,
  ];
  const gives = `${FUNCTION} gives degrees clockwise from true north, from 0 up to 360.`;
  const lines = language({
    about: [...preamble, '', gives, ...reading.about],
    parameters: reading.parameters,
    constants: [...constants, ['RAD_PER_DEG', RAD_PER_DEG, '']],
    steps: [
      ...reading.steps,
      ['psi', `${mirrored ? '-' : ''}compass_rad`],
      ['heading', `psi / RAD_PER_DEG + BIAS_DEG + DECLINATION_DEG${deviation ? curve : ''}`],
    ],
    vectors: testVectors(held),
  });
  const rows = constants.map(([name, value]) => [name, literal(value)]);
  return {
    content: `${lines.join('\n')}\n`,
    table: { title: 'Constants', head: ['Name', 'Value'], rows, note: '' },
    notes: reading.about.slice(0, 1),
  };
}

const DEVICE_STEPS: Omit<Routine, 'vectors'> = {
  about: ["It takes the device's own heading in degrees, as logged."],
  parameters: ['heading_deg'],
  constants: [],
  steps: [['compass_rad', 'heading_deg * RAD_PER_DEG']],
};

function fieldSteps(profile: Profile): Omit<Routine, 'vectors'> {
  const { threeAxis, iron, useAttitude, fieldUnit } = profile;
  const axes = axesOf(profile);
  const scale = MICROTESLA_PER_UNIT[fieldUnit ?? 'uT'];
  const constants: Constant[] = [];
  const named = (name: string, value: number, meaning: string): string => {
    if (!constants.some(([each]) => each === name)) constants.push([name, value, meaning]);
    return name;
  };
  const inVehicle = (from: string, to: string): Step[] =>
    [axes.forward, rightAxis(axes), axes.down].map((axis: SignedAxis, i) => [
      to + 'frd'[i],
      `${axis[0] === '-' ? '-' : ''}${from}${axis[1]}`,
    ]);
  const steps: Step[] = (threeAxis?.matrix ?? []).map((row, i) => {
    const terms = row.map(
      (value, j) => `${named(`MATRIX_${'XYZ'[i]}${'XYZ'[j]}`, value, 'scale and soft iron')} * ${'xyz'[j]}`,
    );
    const offset = named(`OFFSET_${'XYZ'[i]}`, (threeAxis?.offset[i] ?? 0) / scale, 'added after the matrix');
    return [`c${'xyz'[i]}`, [...terms, offset].join(' + ')];
  });
  steps.push(...inVehicle(threeAxis ? 'c' : '', 'm'));
  if (useAttitude)
    steps.push(
      ['gx', '-sin(pitch_deg * RAD_PER_DEG)'],
      ['gy', 'cos(pitch_deg * RAD_PER_DEG) * sin(roll_deg * RAD_PER_DEG)'],
      ['gz', 'cos(pitch_deg * RAD_PER_DEG) * cos(roll_deg * RAD_PER_DEG)'],
      ...inVehicle('g', 'g'),
      ['level', 'sqrt(1 - gf * gf)'],
      ['forward', '(mf - gf * (mf * gf + mr * gr + md * gd)) / level'],
      ['right', '(mr * gd - md * gr) / copysign(level, gd)'],
    );
  else steps.splice(-3, 3, ['forward', steps[steps.length - 3][1]], ['right', steps[steps.length - 2][1]]);
  if (iron) {
    const cross = named('SOFT_IRON_CROSS', iron.scaleCross, 'of the level field');
    steps.push(
      ['f', `forward - ${named('HARD_IRON_FORWARD', iron.offsetForward / scale, 'of the level field')}`],
      ['r', `right - ${named('HARD_IRON_RIGHT', iron.offsetRight / scale, 'of the level field')}`],
      ['round_f', `${named('SOFT_IRON_FORWARD', iron.scaleForward, 'of the level field')} * f + ${cross} * r`],
      ['round_r', `${cross} * f + ${named('SOFT_IRON_RIGHT', iron.scaleRight, 'of the level field')} * r`],
    );
  }
  steps.push(['compass_rad', iron ? 'atan2(-round_r, round_f)' : 'atan2(-right, forward)']);
  const unitText = fieldUnit
    ? UNIT_TEXT[fieldUnit]
    : "microtesla (or in the sensor's counts, if the log stated no unit)";
  const about = [
    `It takes the raw field in ${unitText}, in the log's own axes: ${axes.forward} is taken as forward and ${axes.down} as down.`,
    useAttitude
      ? "Roll and pitch are the sensor's own, right-handed about its x and y axes, in yaw-pitch-roll order, and zero when z is vertical. If the log had none, pass zeros."
      : 'Roll and pitch are ignored, as the field fitted best taken as level.',
  ];
  return { about, parameters: ['x', 'y', 'z', 'roll_deg', 'pitch_deg'], constants, steps };
}

/** The expected headings come from the code that applies a profile, not from the steps above. */
function testVectors({ profile, declinationDeg }: Held): number[][] {
  const { heading, iron, threeAxis, fieldUnit, biasDeg } = profile;
  const axes = axesOf(profile);
  const mounted = rotationFromAxes(axes);
  const scale = MICROTESLA_PER_UNIT[fieldUnit ?? 'uT'];
  const radius = iron?.radius ?? (threeAxis?.strength ?? 50) / 2;
  const rows = new TableBuilder(COMPASS_COLUMNS);
  const given = POSES_DEG.map(([headingDeg, rollDeg, pitchDeg], timeS) => {
    const tiltDeg = [rollDeg + (axes.down[1] === 'y' ? 90 : 0), pitchDeg + (axes.down[1] === 'x' ? 80 : 0)];
    const vertical = downFromEuler(tiltDeg[0], tiltDeg[1]);
    const down = times(vertical, Math.sign(dot(vertical, mounted[2])));
    const right = unit(cross(down, mounted[0]));
    const level = [
      (iron?.offsetForward ?? 0) + radius * Math.cos(headingDeg * RAD_PER_DEG),
      (iron?.offsetRight ?? 0) - radius * Math.sin(headingDeg * RAD_PER_DEG),
      radius,
    ];
    const corrected = applyTransposed([cross(right, down), right, down], level);
    const raw = correctField(invert(threeAxis ?? UNCORRECTED), corrected);
    rows.pushValues(Float64Array.of(timeS, headingDeg, ...raw, ...down));
    return heading === 'field' ? [...times(raw, 1 / scale), ...tiltDeg] : [headingDeg];
  });
  const samples = rows.toTable();
  const source = { name: '', headingReference: 'magnetic', fieldUnit: 'uT', axes } as const;
  const model = chooseHeading({ source, samples }, { heading, axes, profile });
  const expectedDeg = trueHeadingsDeg(samples, model, declinationDeg + (biasDeg ?? 0));
  return given.map((values, i) => [...values, expectedDeg[i]]);
}

/** Seven digits, which is what a float holds, and always with a point or an exponent. */
function literal(value: number): string {
  const rounded = Number(value.toPrecision(7));
  return rounded !== 0 && Math.abs(rounded) < 1e-3
    ? rounded.toExponential()
    : String(rounded).replace(/^-?\d+$/, '$&.0');
}

function cHeader({ about, parameters, constants, steps, vectors }: Routine): string[] {
  const inC = (expression: string): string =>
    expression.replace(/\b(sin|cos|sqrt|atan2|copysign)\(/g, '$1f(').replace(/\b[A-Z][A-Z_]+/g, 'AZIMUTH_$&');
  const unused = parameters.filter((name) => !steps.some(([, expression]) => expression.split(/\W/).includes(name)));
  const last = parameters.length;
  return [
    ...comment('//', about),
    '#ifndef AZIMUTH_CORRECTION_H',
    '#define AZIMUTH_CORRECTION_H',
    '',
    '#include <math.h>',
    '',
    ...constants.map(
      ([name, value, meaning]) => `#define AZIMUTH_${name} (${literal(value)}f)${meaning && ` // ${meaning}`}`,
    ),
    '',
    `static inline float ${FUNCTION}(${parameters.map((name) => `float ${name}`).join(', ')}) {`,
    ...unused.map((name) => `  (void)${name};`),
    ...steps.map(([name, expression]) => `  const float ${name} = ${inC(expression)};`),
    '  return fmodf(fmodf(heading, 360.0f) + 360.0f, 360.0f);',
    '}',
    '',
    '// Test vectors: the arguments, and the heading that they must give. Returns how many fail.',
    'static inline int azimuth_self_test(void) {',
    `  static const float vectors[${vectors.length}][${last + 1}] = {`,
    ...vectors.map((row) => `    {${row.map((value) => `${literal(value)}f`).join(', ')}},`),
    '  };',
    '  int failed = 0;',
    `  for (int i = 0; i < ${vectors.length}; i++) {`,
    '    const float *v = vectors[i];',
    `    const float off = fabsf(${FUNCTION}(${parameters.map((_, i) => `v[${i}]`).join(', ')}) - v[${last}]);`,
    `    failed += !(fminf(off, 360.0f - off) < ${TOLERANCE_DEG}f);`,
    '  }',
    '  return failed;',
    '}',
    '',
    '#endif',
  ];
}

function pythonModule({ about, parameters, constants, steps, vectors }: Routine): string[] {
  return [
    ...comment('#', about),
    'import math',
    '',
    ...constants.map(([name, value, meaning]) => `${name} = ${literal(value)}${meaning && `  # ${meaning}`}`),
    '',
    '# The arguments, and the heading that they must give.',
    'TEST_VECTORS = [',
    ...vectors.map((row) => `    (${row.map(literal).join(', ')}),`),
    ']',
    '',
    '',
    `def ${FUNCTION}(${parameters.join(', ')}):`,
    ...steps.map(([name, expression]) => `    ${name} = ${expression.replace(/\w+\(/g, 'math.$&')}`),
    '    return (heading % 360.0 + 360.0) % 360.0',
    '',
    '',
    'def azimuth_self_test():',
    '    """Returns how many test vectors fail."""',
    `    offs = [abs(${FUNCTION}(*v[:-1]) - v[-1]) for v in TEST_VECTORS]`,
    `    return sum(not min(off, 360.0 - off) < ${TOLERANCE_DEG} for off in offs)`,
    '',
    '',
    'if __name__ == "__main__":',
    '    raise SystemExit(azimuth_self_test())',
  ];
}
