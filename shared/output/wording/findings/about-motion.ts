import { bearingWord, degText, placesText, sizeText, type Wording } from './phrases.ts';

export const ABOUT_MOTION = {
  'gnss-noise': (cause, unit) => {
    const { size, severity, actions, evidence } = cause;
    if (evidence.held) {
      return {
        title: 'The receiver holds its course',
        message: `The azimuth does not change by one digit${placesText(cause)}, as when a receiver has lost the sky or freezes its course at a low speed.`,
        remedy:
          "Give the antenna a clear sky, switch off the receiver's static hold, or leave the longest stretch out.",
      };
    }
    if (evidence.peakDeg !== undefined) {
      return {
        title: "The receiver's azimuth is wrong in places",
        message: `The azimuth strays by up to ${degText(evidence.peakDeg)}${placesText(cause)}, as it does between buildings or under cover. Elsewhere it scatters by ${degText(evidence.withoutDeg)}.`,
        remedy: 'Give the antenna a clear sky and a ground plane, or leave the worst stretch out.',
      };
    }
    return {
      title: severity === 'note' ? "The azimuth's own scatter" : "The receiver's azimuth is noisy",
      message: `The azimuth scatters by ${sizeText(size, unit)} over this drive.`,
      remedy:
        severity === 'note'
          ? `Drive faster for a smaller error${actions.length > 0 ? ', or leave out the slow epochs' : ''}.`
          : `Give the antenna a clear sky and a ground plane, and ${actions.length > 0 ? 'leave out the slow epochs' : 'drive faster'}.`,
    };
  },
  reversing: ({ size, evidence }, unit) => ({
    title: evidence.forwardUnknown ? 'Forward cannot be told' : 'The vehicle reversed',
    message: `The azimuth points against the heading in ${sizeText(size, unit)}. ${
      evidence.included
        ? `They raise the RMS from ${degText(evidence.withoutDeg)} to ${degText(evidence.withDeg)}.`
        : 'They are left out of the figures.'
    }${evidence.forwardUnknown ? ' By the compass most of the drive is backwards, so forward cannot be told.' : ''}`,
    remedy: evidence.included
      ? 'Leave the reversing out.'
      : evidence.forwardUnknown
        ? 'Check which way the sensor faces, and drive forwards.'
        : 'Nothing need be done.',
  }),
  current: ({ size, evidence }, unit) => ({
    title: 'A current sets the vehicle sideways',
    message: `Water or wind moving at ${sizeText(size, unit)} towards ${bearingWord(evidence.directionDeg)} turns the course away from the heading. That is no error of the compass.`,
    remedy: 'Repeat the test at slack water and in calm air, or at a higher speed.',
  }),
  'moves-sideways': () => ({
    title: 'The vehicle did not go where it pointed',
    message:
      'The log is of a vehicle that can move sideways, and its course and heading differ widely. That tells nothing of the compass.',
    remedy: 'Fly nose first in long, straight legs and calm air, or carry the sensor on a car.',
  }),
} satisfies Record<string, Wording>;
