import type { Cause, Evidence, FindingKind } from '../../../analysis/types/finding.ts';
import { threeAxisWords, type Words, yawUnknownWords } from '../flight.ts';
import { counted } from '../numbers.ts';
import {
  bearingWord,
  degText,
  isPositive,
  percentText,
  placesText,
  type Style,
  short,
  sizeText,
  spanText,
  timeText,
} from '../phrases.ts';

const WITNESS_TEXT = {
  azimuth: '',
  gyro: ' The gyro shows no such turns.',
  field: " The field's strength or dip changes there too.",
};
const DRIVE_CIRCLES = 'Drive a slow, full circle in each direction';
const NOTHING = 'Nothing need be done';
const CLEAR_SKY = 'Give the antenna a clear sky and a ground plane';
const FIX_MOUNT = 'Fix the sensor firmly and drive again';
/** More than this is no count of leap seconds. */
const MOST_LEAP_S = 25;

export const FINDING_WORDS: Record<FindingKind, (cause: Cause, style: Style) => Words> = {
  'too-little-data': ({ size, evidence }, style) => ({
    title: 'Too little driving to tell',
    message: `The comparison rests on ${sizeText(size, style)} from ${Math.round(evidence.drivenS || 1)} s of driving, which is too little to judge either device.`,
    todo: 'Drive for some minutes',
    more: ', with turns both ways and at more than one speed',
  }),
  'one-heading': ({ evidence }) => ({
    title: 'Only one heading was driven',
    message: `The drive keeps to about ${bearingWord(evidence.directionDeg)}, so the figures hold at this heading only, and the bias includes the deviation there.`,
    todo: DRIVE_CIRCLES,
  }),
  'heading-gap': (cause, style) => ({
    title: 'The compass falls silent',
    message: `It gives no heading for ${percentText(cause.evidence.share)} of the driving, longest ${spanText(cause, style)}.`,
    todo: "Check the compass's cable and power",
    more: ', and drive again',
  }),
  'clock-offset': (cause, style) => ({
    title: "The compass's clock is off",
    message: `The compass shows the same turns as the receiver, stamped ${sizeText(cause.size, style)} ${isPositive(cause) ? 'earlier' : 'later'}.${clockHint(cause.evidence)}`,
    todo: "Shift the compass's times",
    more: `, on top of any shift that they have${cause.evidence.clocks ? '' : ". That also hides either device's own lag, so log both on one clock in future"}`,
  }),
  'time-step': ({ evidence: { included }, ...cause }, style) => ({
    title: "The receiver's time stepped",
    message: `The receiver's time went ${isPositive(cause) ? 'forward' : 'back'} by ${sizeText(cause.size, style)} at ${timeText(cause.fromS, style)}${
      Math.abs(cause.size?.value ?? 0) <= MOST_LEAP_S ? ', as it does on learning the leap seconds' : ''
    }. ${included ? 'The epochs before it may be paired with the wrong headings.' : 'The pairing follows the step.'}`,
    todo: included ? 'Leave out the drive up to the step' : NOTHING,
  }),
  unrelated: ({ evidence: { culprit } }) => ({
    title: 'The heading does not follow the vehicle',
    message: `No shift in time, mirroring or calibration makes the heading turn with the azimuth.${
      culprit
        ? ` The gyro turns with the ${culprit === 'compass' ? 'azimuth, so the compass is wrong' : "heading, so the receiver's log is wrong, or of another drive"}.`
        : ''
    }`,
    todo: 'Check that both logs are of the same drive',
    more: ', that the right column is read as the heading, and that the sensor is fixed to the vehicle',
  }),
  'not-independent': ({ size, evidence }, style) => ({
    title: 'The heading is a copy of the course',
    message: `The heading repeats the azimuth to ${sizeText(size, style)}, with the azimuth's own jitter of ${degText(evidence.jitterDeg)}. It comes from the GNSS, so their agreement tests nothing.`,
    todo: "Log the compass's own output",
    more: ', and switch off any setting that takes the heading from the course',
  }),

  mirrored: ({ actions }) => ({
    title: 'The heading turns the wrong way',
    message:
      'The heading falls when the vehicle turns right. The sensor is upside down, or its angle counts anticlockwise.',
    todo: 'Turn the sensor over',
    more: `, or ${actions[0]?.type === 'set-axes' ? 'use the axes that the drive shows' : 'let a calibration reverse it'}`,
  }),
  'declination-twice': ({ size, evidence }, style) => ({
    title: 'The declination seems to be added twice',
    message: `The mean difference of ${sizeText(size, style)} undoes the ${degText(Math.abs(evidence.declinationDeg ?? 0))} of declination that was added, so the heading seems to be from true north already. A sensor mounted askew by that angle would look the same.`,
    todo: "Look for a declination in the device's own settings",
    more: '. If it has one, add none here',
  }),
  'profile-misfit': ({ evidence }) => ({
    title: 'The profile does not fit this drive',
    message: `The difference is ${degText(evidence.withDeg)} RMS with the profile and ${degText(evidence.withoutDeg)} without it. ${
      evidence.givenBias ? 'It is the bias that is off.' : 'It was made for another vehicle, sensor or mounting.'
    }`,
    todo: 'Make a new profile for this installation',
    more: ', or analyse without one',
  }),
  'mount-moved': (cause, style) => {
    const { givenBias, turnedRound, curveChanged } = cause.evidence;
    const [size, at] = [sizeText(cause.size, style), timeText(cause.fromS, style)];
    const way = isPositive(cause) ? 'clockwise' : 'anticlockwise';
    if (givenBias)
      return {
        title: 'The given bias does not fit this drive',
        message: `The heading is ${size} ${way} of where the given bias puts it. The mount may have moved since that was measured.`,
        todo: 'Check the mount',
        more: ', and take the bias from this drive',
      };
    if (turnedRound)
      return {
        title: `The heading is turned round ${spanText(cause, style)}`,
        message: `There it points ${size} from where it does on the rest of the drive, and the vehicle did not go into reverse. The sensor was turned, or the device mistook front and back.`,
        todo: FIX_MOUNT,
        more: ', or leave that stretch out',
      };
    return {
      title: `The ${curveChanged ? 'calibration changed' : 'mount moved'} at ${at}`,
      message: curveChanged
        ? `From then on the compass needs another calibration, which differs by ${size} RMS. The sensor or iron near it was moved, or the device calibrated itself anew.`
        : `The heading steps ${size} ${way}, and stays there.`,
      todo: FIX_MOUNT,
      more: ', or analyse each side by itself',
    };
  },

  'frozen-compass': (cause, style) => {
    const { share = 0, spans = [] } = cause.evidence;
    const again = spans.length > 1 ? `, and ${counted(spans.length - 1, 'more time')}` : '';
    const when = share > 0.9 ? 'throughout' : `${spanText(cause, style)}${again}`;
    return {
      title: 'The compass is frozen',
      message: cause.alternatives.includes('one-heading')
        ? `The heading is exactly constant ${when}. A working sensor varies even on a straight road.`
        : `The heading stands still ${when}, while the vehicle turns.`,
      todo: "Check the compass's power, cable and output",
      more: `, and drive again with turns${cause.actions.length > 0 ? ', or leave that stretch out' : ''}`,
    };
  },
  'wrong-rotation': threeAxisWords,
  'motor-interference': threeAxisWords,
  'yaw-unknown': yawUnknownWords,
  deviation: (cause, style) => {
    if (cause.evidence.threeAxis) return threeAxisWords(cause);
    const { fieldUt, earthFieldUt } = cause.evidence;
    const field =
      fieldUt && earthFieldUt
        ? ` The sensor reads a field of ${fieldUt.toFixed(0)} µT where the Earth's is ${earthFieldUt.toFixed(0)} µT.`
        : '';
    if (cause.alternatives.includes('one-heading')) {
      return {
        title: cause.size ? 'The compass is far off, or mounted askew' : "The compass's field is not the Earth's",
        message: cause.size
          ? `The heading is ${sizeText(cause.size, style)} off, and the drive has too few turns to tell deviation from a skewed mount.`
          : `${field.trim()} The small difference shows only that the heading hardly moves.`,
        todo: DRIVE_CIRCLES,
        more: ', and calibrate',
      };
    }
    return {
      title: 'The compass has deviation',
      message: `The error depends on the heading, by up to ${sizeText(cause.size, style)} each way.${field}`,
      todo: 'Move the sensor away from steel and cables',
      more: `, or calibrate${cause.actions.length > 0 ? '' : ' on slow circles, as this drive gives no fit that helps'}`,
    };
  },
  latency: (cause, style) => {
    const [late, other] = isPositive(cause) ? ['receiver', 'compass'] : ['compass', 'receiver'];
    const { behindGyroS } = cause.evidence;
    const lag = (lateS: number): string => `${short(Math.abs(lateS))} s ${lateS < 0 ? 'early' : 'late'}`;
    const byGyro = behindGyroS
      ? ` Against the gyro, the compass is ${lag(behindGyroS.compass)} and the receiver ${lag(behindGyroS.receiver)}.`
      : '';
    return {
      title: `The ${late} is late`,
      message: `It shows each turn ${sizeText(cause.size, style)} after the ${other}.${byGyro}`,
      todo: `Turn down the ${late}'s damping`,
      more: `, or calibrate${cause.actions.length > 0 ? '' : ' on a drive with more turns'}`,
    };
  },
  drift: (cause, style) => ({
    title: 'The heading drifts',
    message: `The heading creeps ${isPositive(cause) ? 'clockwise' : 'anticlockwise'} by ${sizeText(cause.size, style)}, as one does that rests on a gyro alone.`,
    todo: "Switch the device's magnetometer into its heading",
    more: ', and let it warm up. No profile corrects a drift',
  }),
  disturbance: ({ evidence: { witness = 'azimuth' }, evidence, ...cause }, style) =>
    evidence.threeAxis
      ? threeAxisWords({ ...cause, evidence })
      : {
          title: 'The compass is disturbed in places',
          message: `The heading swings by up to ${sizeText(cause.size, style)} and comes back${placesText({ ...cause, evidence }, style)}, as it does near steel or a heavy electric current.${WITNESS_TEXT[witness]}`,
          todo: 'Choose a route away from bridges and power lines',
          more: `, or leave ${witness === 'azimuth' ? 'the worst stretch' : 'every stretch with a disturbed field'} out`,
        },
  'compass-noise': ({ size, severity }, style) => ({
    title: severity === 'note' ? "The compass's own scatter" : 'The compass is noisy',
    message: `The heading scatters by ${sizeText(size, style)} in motion, with no pattern that a calibration could remove.`,
    todo: 'Mount the sensor rigidly, away from motors and cables',
    more: severity === 'note' ? ', if a smaller error is needed' : ', or let it average for longer',
  }),

  'gnss-noise': (cause, style) => {
    const { size, severity, actions, evidence } = cause;
    if (evidence.held)
      return {
        title: 'The receiver holds its course',
        message: `The azimuth is exactly constant${placesText(cause, style)}, as when a receiver has lost the sky or freezes its course at a low speed.`,
        todo: "Switch off the receiver's static hold",
        more: ', give the antenna a clear sky, or leave the longest stretch out',
      };
    if (evidence.peakDeg !== undefined)
      return {
        title: "The receiver's azimuth is wrong in places",
        message: `The azimuth strays by up to ${degText(evidence.peakDeg)}${placesText(cause, style)}, as it does between buildings or under cover. Elsewhere it scatters by ${degText(evidence.withoutDeg)}.`,
        todo: CLEAR_SKY,
        more: ', or leave the worst stretch out',
      };
    return {
      title: severity === 'note' ? "The azimuth's own scatter" : "The receiver's azimuth is noisy",
      message: `The azimuth scatters by ${sizeText(size, style)} over this drive.`,
      todo: severity === 'note' ? 'Drive faster for a smaller error' : CLEAR_SKY,
      more: actions.length > 0 ? ', or leave out the slow epochs' : severity === 'note' ? '' : ', and drive faster',
    };
  },
  reversing: ({ size, evidence: { included, forwardUnknown, withDeg, withoutDeg } }, style) => ({
    title: forwardUnknown ? 'Forward cannot be told' : 'The vehicle reversed',
    message: `The azimuth points against the heading in ${sizeText(size, style)}, as in reversing. ${
      included
        ? `They raise the RMS from ${degText(withoutDeg)} to ${degText(withDeg)}.`
        : 'They are left out of the figures.'
    }${forwardUnknown ? ' By the compass most of the drive is backwards, so the direction driven most is taken as forward.' : ''}`,
    todo: included ? 'Leave the reversing out' : forwardUnknown ? 'Check which way the sensor faces' : NOTHING,
  }),
  'lever-arm': (cause, style) => ({
    title: 'The antenna swings wide in turns',
    message: `In slow turns the azimuth ${isPositive(cause) ? 'leads' : 'trails'} the heading, as it does with an antenna ${sizeText(cause.size, style)} ${isPositive(cause) ? 'ahead of' : 'behind'} the rear axle or the pivot. Neither device is wrong.`,
    todo: 'Put the antenna over the rear axle or the pivot',
    more: ', or leave out the turns',
  }),
  current: ({ size, evidence: { directionDeg, unsteady } }, style) => {
    const air = style.platform === 'plane' || style.platform === 'multirotor';
    const towards = directionDeg === undefined || unsteady ? '' : ` towards ${bearingWord(directionDeg)}`;
    return {
      title: `${air ? 'The wind' : 'A current'} sets the vehicle sideways`,
      message: `${air ? 'Air' : 'Water'} moving at ${sizeText(size, style)}${towards}${unsteady ? ', and changing,' : ''} turns the course away from the heading. That is no error of the compass.`,
      todo: `Repeat the test ${air ? 'in calm air' : 'at slack water'}`,
      more: ', or at a higher speed',
    };
  },
  leeway: ({ size }, style) => ({
    title: 'The wind gives the boat leeway',
    message: `The course is up to ${sizeText(size, style)} downwind of the heading. That is no error of the compass.`,
    todo: 'Swing again under power in a calm',
  }),
  sea: ({ size }, style) => ({
    title: 'The sea makes the scatter',
    message: `The difference swings by ${sizeText(size, style)} RMS in step with the logged roll, as waves swing the antenna and yaw the hull. That is no error of the compass.`,
    todo: 'Repeat the test in flat water',
  }),
  'moves-sideways': () => ({
    title: 'The vehicle did not go where it pointed',
    message:
      'The log is of a vehicle that can move sideways, and its course and heading differ widely. That tells nothing of the compass.',
    todo: 'Fly nose first in long, straight legs and calm air',
    more: ', or carry the sensor on a car',
  }),
};

function clockHint({ clocks }: Evidence): string {
  if (!clocks) return '';
  const zone = clocks.zoneS === 0 ? '' : ` Two time zones can differ by ${Math.abs(clocks.zoneS) / 3600} h.`;
  if (clocks.scale === 'utc') return zone;
  return `${zone} ${clocks.scale === 'gps' ? 'GPS time' : 'Atomic time (TAI)'} is ${clocks.aheadS} s ahead of UTC.`;
}
