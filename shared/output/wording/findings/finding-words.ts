import type { Cause, Evidence, FindingKind, Size } from '../../../analysis/types/finding.ts';
import { speedText } from '../figures.ts';
import { threeAxisWords, type Words, yawUnknownWords } from '../flight.ts';
import { counted } from '../numbers.ts';
import { degText, percentText, type Style, short, timeText } from '../phrases.ts';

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
    remedy: 'Drive for some minutes, with turns both ways and at more than one speed',
  }),
  'one-heading': ({ evidence }) => ({
    title: 'Only one heading was driven',
    message: `The drive keeps to about ${bearingWord(evidence.directionDeg)}, so the figures hold at this heading only, and the bias includes the deviation there.`,
    remedy: DRIVE_CIRCLES,
  }),
  'heading-gap': (cause, style) => ({
    title: 'The compass falls silent',
    message: `It gives no heading for ${percentText(cause.evidence.share)} of the driving, longest ${spanText(cause, style)}.`,
    remedy: "Check the compass's cable and power, and drive again",
  }),
  'clock-offset': (cause, style) => ({
    title: "The compass's clock is off",
    message: `The compass shows the same turns as the receiver, stamped ${sizeText(cause.size, style)} ${isPositive(cause) ? 'earlier' : 'later'}.${clockHint(cause.evidence)}`,
    remedy: `Shift the compass's times, on top of any shift that they have${cause.evidence.clocks ? '' : ". That also hides either device's own lag, so log both on one clock in future"}`,
  }),
  'time-step': ({ evidence: { included }, ...cause }, style) => ({
    title: "The receiver's time stepped",
    message: `The receiver's time went ${isPositive(cause) ? 'forward' : 'back'} by ${sizeText(cause.size, style)} at ${timeText(cause.fromS, style)}${
      Math.abs(cause.size?.value ?? 0) <= MOST_LEAP_S ? ', as it does on learning the leap seconds' : ''
    }. ${included ? 'The epochs before it may be paired with the wrong headings.' : 'The pairing follows the step.'}`,
    remedy: included ? 'Leave out the drive up to the step' : NOTHING,
  }),
  unrelated: ({ evidence: { culprit } }) => ({
    title: 'The heading does not follow the vehicle',
    message: `No shift in time, mirroring or calibration makes the heading turn with the azimuth.${
      culprit
        ? ` The gyro turns with the ${culprit === 'compass' ? 'azimuth, so the compass is wrong' : "heading, so the receiver's log is wrong, or of another drive"}.`
        : ''
    }`,
    remedy:
      'Check that both logs are of the same drive, that the right column is read as the heading, and that the sensor is fixed to the vehicle',
  }),
  'not-independent': ({ size, evidence }, style) => ({
    title: 'The heading is a copy of the course',
    message: `The heading repeats the azimuth to ${sizeText(size, style)}, with the azimuth's own jitter of ${degText(evidence.jitterDeg)}. It comes from the GNSS, so their agreement tests nothing.`,
    remedy: "Log the compass's own output, and switch off any setting that takes the heading from the course",
  }),

  mirrored: ({ actions }) => ({
    title: 'The heading turns the wrong way',
    message:
      'The heading falls when the vehicle turns right. The sensor is upside down, or its angle counts anticlockwise.',
    remedy: `Turn the sensor over, or ${actions[0]?.type === 'set-axes' ? 'use the axes that the drive shows' : 'let a calibration reverse it'}`,
  }),
  'declination-twice': ({ size, evidence }, style) => ({
    title: 'The declination seems to be added twice',
    message: `The mean difference of ${sizeText(size, style)} undoes the ${degText(Math.abs(evidence.declinationDeg ?? 0))} of declination that was added, so the heading seems to be from true north already. A sensor mounted askew by that angle would look the same.`,
    remedy: "Look for a declination in the device's own settings. If it has one, add none here",
  }),
  'profile-misfit': ({ evidence }) => ({
    title: 'The profile does not fit this drive',
    message: `The difference is ${degText(evidence.withDeg)} RMS with the profile and ${degText(evidence.withoutDeg)} without it. ${
      evidence.givenBias ? 'It is the bias that is off.' : 'It was made for another vehicle, sensor or mounting.'
    }`,
    remedy: 'Make a new profile for this installation, or analyse without one',
  }),
  'mount-moved': (cause, style) => {
    const { givenBias, turnedRound, curveChanged } = cause.evidence;
    const [size, at] = [sizeText(cause.size, style), timeText(cause.fromS, style)];
    const way = isPositive(cause) ? 'clockwise' : 'anticlockwise';
    if (givenBias)
      return {
        title: 'The given bias does not fit this drive',
        message: `The heading is ${size} ${way} of where the given bias puts it. The mount may have moved since that was measured.`,
        remedy: 'Check the mount, and take the bias from this drive',
      };
    if (turnedRound)
      return {
        title: `The heading is turned round ${spanText(cause, style)}`,
        message: `There it points ${size} from where it does on the rest of the drive, and the vehicle did not go into reverse. The sensor was turned, or the device mistook front and back.`,
        remedy: `${FIX_MOUNT}, or leave that stretch out`,
      };
    return {
      title: `The ${curveChanged ? 'calibration changed' : 'mount moved'} at ${at}`,
      message: curveChanged
        ? `From then on the compass needs another calibration, which differs by ${size} RMS. The sensor or iron near it was moved, or the device calibrated itself anew.`
        : `The heading steps ${size} ${way}, and stays there.`,
      remedy: `${FIX_MOUNT}, or analyse each side by itself`,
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
      remedy: `Check the compass's power, cable and output, and drive again with turns${cause.actions.length > 0 ? ', or leave that stretch out' : ''}`,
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
        remedy: `${DRIVE_CIRCLES}, and calibrate`,
      };
    }
    return {
      title: 'The compass has deviation',
      message: `The error depends on the heading, by up to ${sizeText(cause.size, style)} each way.${field}`,
      remedy: `Move the sensor away from steel and cables, or calibrate${cause.actions.length > 0 ? '' : ' on slow circles, as this drive gives no fit that helps'}`,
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
      remedy: `Turn down the ${late}'s damping, or calibrate${cause.actions.length > 0 ? '' : ' on a drive with more turns'}`,
    };
  },
  drift: (cause, style) => ({
    title: 'The heading drifts',
    message: `The heading creeps ${isPositive(cause) ? 'clockwise' : 'anticlockwise'} by ${sizeText(cause.size, style)}, as one does that rests on a gyro alone.`,
    remedy: "Switch the device's magnetometer into its heading, and let it warm up. No profile corrects a drift",
  }),
  disturbance: ({ evidence: { witness = 'azimuth' }, evidence, ...cause }, style) =>
    evidence.threeAxis
      ? threeAxisWords({ ...cause, evidence })
      : {
          title: 'The compass is disturbed in places',
          message: `The heading swings by up to ${sizeText(cause.size, style)} and comes back${placesText({ ...cause, evidence }, style)}, as it does near steel or a heavy electric current.${WITNESS_TEXT[witness]}`,
          remedy: `Choose a route away from bridges and power lines, or leave ${witness === 'azimuth' ? 'the worst stretch' : 'every stretch with a disturbed field'} out`,
        },
  'compass-noise': ({ size, severity }, style) => ({
    title: severity === 'note' ? "The compass's own scatter" : 'The compass is noisy',
    message: `The heading scatters by ${sizeText(size, style)} in motion, with no pattern that a calibration could remove.`,
    remedy: `Mount the sensor rigidly, away from motors and cables${severity === 'note' ? ', if a smaller error is needed' : ', or let it average for longer'}`,
  }),

  'gnss-noise': (cause, style) => {
    const { size, severity, actions, evidence } = cause;
    if (evidence.held)
      return {
        title: 'The receiver holds its course',
        message: `The azimuth is exactly constant${placesText(cause, style)}, as when a receiver has lost the sky or freezes its course at a low speed.`,
        remedy: "Switch off the receiver's static hold, give the antenna a clear sky, or leave the longest stretch out",
      };
    if (evidence.peakDeg !== undefined)
      return {
        title: "The receiver's azimuth is wrong in places",
        message: `The azimuth strays by up to ${degText(evidence.peakDeg)}${placesText(cause, style)}, as it does between buildings or under cover. Elsewhere it scatters by ${degText(evidence.withoutDeg)}.`,
        remedy: `${CLEAR_SKY}, or leave the worst stretch out`,
      };
    return {
      title: severity === 'note' ? "The azimuth's own scatter" : "The receiver's azimuth is noisy",
      message: `The azimuth scatters by ${sizeText(size, style)} over this drive.`,
      remedy: `${severity === 'note' ? 'Drive faster for a smaller error' : CLEAR_SKY}${actions.length > 0 ? ', or leave out the slow epochs' : severity === 'note' ? '' : ', and drive faster'}`,
    };
  },
  reversing: ({ size, evidence: { included, forwardUnknown, withDeg, withoutDeg } }, style) => ({
    title: forwardUnknown ? 'Forward cannot be told' : 'The vehicle reversed',
    message: `The azimuth points against the heading in ${sizeText(size, style)}, as in reversing. ${
      included
        ? `They raise the RMS from ${degText(withoutDeg)} to ${degText(withDeg)}.`
        : 'They are left out of the figures.'
    }${forwardUnknown ? ' By the compass most of the drive is backwards, so the direction driven most is taken as forward.' : ''}`,
    remedy: included ? 'Leave the reversing out' : forwardUnknown ? 'Check which way the sensor faces' : NOTHING,
  }),
  'lever-arm': (cause, style) => ({
    title: 'The antenna swings wide in turns',
    message: `In slow turns the azimuth ${isPositive(cause) ? 'leads' : 'trails'} the heading, as it does with an antenna ${sizeText(cause.size, style)} ${isPositive(cause) ? 'ahead of' : 'behind'} the rear axle or the pivot. Neither device is wrong.`,
    remedy: 'Put the antenna over the rear axle or the pivot, or leave out the turns',
  }),
  current: ({ size, evidence: { directionDeg, unsteady } }, style) => {
    const air = style.platform === 'plane' || style.platform === 'multirotor';
    const towards = directionDeg === undefined || unsteady ? '' : ` towards ${bearingWord(directionDeg)}`;
    return {
      title: `${air ? 'The wind' : 'A current'} sets the vehicle sideways`,
      message: `${air ? 'Air' : 'Water'} moving at ${sizeText(size, style)}${towards}${unsteady ? ', and changing,' : ''} turns the course away from the heading. That is no error of the compass.`,
      remedy: `Repeat the test ${air ? 'in calm air' : 'at slack water'}, or at a higher speed`,
    };
  },
  leeway: ({ size }, style) => ({
    title: 'The wind gives the boat leeway',
    message: `The course is up to ${sizeText(size, style)} downwind of the heading. That is no error of the compass.`,
    remedy: 'Swing again under power in a calm',
  }),
  sea: ({ size }, style) => ({
    title: 'The sea makes the scatter',
    message: `The difference swings by ${sizeText(size, style)} RMS in step with the logged roll, as waves swing the antenna and yaw the hull. That is no error of the compass.`,
    remedy: 'Repeat the test in flat water',
  }),
  'moves-sideways': () => ({
    title: 'The vehicle did not go where it pointed',
    message:
      'The log is of a vehicle that can move sideways, and its course and heading differ widely. That tells nothing of the compass.',
    remedy: 'Fly nose first in long, straight legs and calm air, or carry the sensor on a car',
  }),
};

function clockHint({ clocks }: Evidence): string {
  if (!clocks) return '';
  const zone = clocks.zoneS === 0 ? '' : ` Two time zones can differ by ${Math.abs(clocks.zoneS) / 3600} h.`;
  if (clocks.scale === 'utc') return zone;
  return `${zone} ${clocks.scale === 'gps' ? 'GPS time' : 'Atomic time (TAI)'} is ${clocks.aheadS} s ahead of UTC.`;
}

const UNIT_TEXT = { deg: '°', 'deg/min': '° a minute', s: ' s', m: ' m' };

/** Without its sign, which the sentence gives in words. */
function sizeText(size: Size | null, { unit }: Style): string {
  if (!size) return 'an unknown amount';
  if (size.unit === 'pairs') return counted(size.value, 'pair');
  const { unit: name, value, interval } = size;
  const text = (each: number): string => (name === 'm/s' ? speedText(each, unit) : `${short(each)}${UNIT_TEXT[name]}`);
  const reach = (interval.high - interval.low) / 2;
  const notable = reach > 0.02 * Math.abs(value);
  return `${text(Math.abs(value))}${notable ? ` (± ${text(reach).replace(' a minute', '')})` : ''}`;
}

function bearingWord(directionDeg = 0): string {
  return `${String(Math.round(directionDeg) % 360).padStart(3, '0')}°`;
}

function spanText({ fromS = 0, toS = 0 }: Pick<Cause, 'fromS' | 'toS'>, style: Style): string {
  return toS - fromS < 1 ? `at ${timeText(fromS, style)}` : `from ${timeText(fromS, style)} to ${timeText(toS, style)}`;
}

/** Where the bursts are, to follow a verb. */
function placesText(cause: Cause, style: Style): string {
  const { share, spans = [] } = cause.evidence;
  return `${spans.length > 1 ? `, in ${percentText(share)} of the drive, and most` : ''} ${spanText(cause, style)}`;
}

function isPositive({ size }: Pick<Cause, 'size'>): boolean {
  return (size?.value ?? 0) > 0;
}
