import { clockText } from '../numbers.ts';
import { degText, isPositive, sizeText, spanText, type Wording } from './phrases.ts';

export const ABOUT_SET_UP = {
  mirrored: ({ actions }) => ({
    title: 'The heading turns the wrong way',
    message:
      'The heading falls when the vehicle turns right. The sensor is upside down, or its angle counts anticlockwise.',
    remedy: `Turn the sensor over, or ${actions[0]?.type === 'set-axes' ? 'use the axes that the drive shows' : 'let a calibration reverse it'}.`,
  }),
  'declination-twice': ({ size, evidence }, unit) => ({
    title: 'The declination seems to be added twice',
    message: `The bias of ${sizeText(size, unit)} undoes the ${degText(Math.abs(evidence.declinationDeg ?? 0))} of declination that was added, so the heading seems to be from true north already. A sensor mounted askew by just that angle would look the same.`,
    remedy: "Look for a declination in the device's own settings. If it has one, add none here.",
  }),
  'profile-misfit': ({ evidence }) => ({
    title: 'The profile does not fit this drive',
    message: `The difference is ${degText(evidence.withDeg)} RMS with the profile and ${degText(evidence.withoutDeg)} without it. ${
      evidence.givenBias ? 'It is the bias that is off.' : 'It was made for another vehicle, sensor or mounting.'
    }`,
    remedy: 'Make a new profile for this installation, or analyse without one.',
  }),
  'mount-moved': (cause, unit) => {
    const [size, at] = [sizeText(cause.size, unit), clockText(cause.fromS ?? 0)];
    const way = isPositive(cause) ? 'clockwise' : 'anticlockwise';
    if (cause.evidence.givenBias) {
      return {
        title: 'The given bias does not fit this drive',
        message: `The heading is ${size} ${way} of where the given bias puts it. The mount may have moved since that was measured.`,
        remedy: 'Check the mount, and take the bias from this drive.',
      };
    }
    if (cause.evidence.turnedRound) {
      return {
        title: `The heading is turned round ${spanText(cause)}`,
        message: `There it points ${size} from where it does on the rest of the drive, and the vehicle did not go into reverse. The sensor was turned, or the device mistook front and back.`,
        remedy: 'Fix the sensor firmly and drive again, or leave that stretch out.',
      };
    }
    return {
      title: `The ${cause.evidence.curveChanged ? 'calibration changed' : 'mount moved'} at ${at}`,
      message: cause.evidence.curveChanged
        ? `From ${at} the compass needs another calibration, which differs by ${size} RMS. The sensor or iron near it was moved, or the device calibrated itself anew.`
        : `At ${at} the heading steps ${size} ${way}, and stays there.`,
      remedy: 'Fix the sensor firmly and drive again, or analyse each side by itself.',
    };
  },
  'lever-arm': (cause, unit) => ({
    title: 'The antenna swings wide in turns',
    message: `In turns the azimuth ${isPositive(cause) ? 'leads' : 'trails'} the heading, the more so the slower they are, as it does with an antenna ${sizeText(cause.size, unit)} ${isPositive(cause) ? 'ahead of' : 'behind'} the rear axle or the pivot. Neither device is wrong.`,
    remedy: 'Put the antenna over the rear axle or the pivot, or leave out the turns.',
  }),
} satisfies Record<string, Wording>;
