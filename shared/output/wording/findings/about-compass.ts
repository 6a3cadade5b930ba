import type { Cause } from '../../../analysis/types/finding.ts';
import { counted } from '../numbers.ts';
import { isPositive, placesText, short, sizeText, spanText, type Wording } from './phrases.ts';

const WITNESS_TEXT = {
  azimuth: '',
  gyro: ' The gyro shows no such turns.',
  field: " The field's strength or dip changes there too.",
};

export const ABOUT_COMPASS = {
  'frozen-compass': (cause) => {
    const { share = 0, spans = [] } = cause.evidence;
    const when =
      share > 0.9
        ? 'throughout'
        : `${spanText(cause)}${spans.length > 1 ? `, and ${counted(spans.length - 1, 'more time')}` : ''}`;
    return {
      title: 'The compass is frozen',
      message: cause.alternatives.includes('one-heading')
        ? `The heading does not change by one digit ${when}, which a working sensor would even on a straight road.`
        : `The heading stands still ${when}, while the vehicle turns.`,
      remedy: `Check the compass's power, cable and output, and drive again with turns${cause.actions.length > 0 ? ', or leave that stretch out' : ''}.`,
    };
  },
  deviation: (cause, unit) => {
    const size = sizeText(cause.size, unit);
    if (!cause.alternatives.includes('one-heading')) {
      return {
        title: 'The compass has deviation',
        message: `The error depends on the heading, by up to ${size} each way, as iron near the sensor makes it.${fieldText(cause)}`,
        remedy: `Move the sensor away from steel and cables, or calibrate ${cause.actions.length > 0 ? 'and save the profile' : 'on slow circles, as this drive gives no fit that helps'}.`,
      };
    }
    return {
      title: cause.size ? 'The compass is far off, or mounted askew' : "The compass's field is not the Earth's",
      message: cause.size
        ? `The heading is ${size} off, and the drive has too few turns to tell deviation from a skewed mount.`
        : `${fieldText(cause).trim()} The small difference shows only that the heading hardly moves.`,
      remedy: 'Drive a slow, full circle in each direction, and calibrate.',
    };
  },
  latency: (cause, unit) => {
    const [late, other] = isPositive(cause) ? ['receiver', 'compass'] : ['compass', 'receiver'];
    return {
      title: `The ${late} is late`,
      message: `The ${late} shows each turn ${sizeText(cause.size, unit)} after the ${other}.${againstGyroText(cause)}`,
      remedy: `Turn down the ${late}'s damping or filtering, or calibrate ${cause.actions.length > 0 ? 'and save the lag in a profile' : 'on a drive with more turns'}.`,
    };
  },
  drift: (cause, unit) => ({
    title: 'The heading drifts',
    message: `The heading creeps ${isPositive(cause) ? 'clockwise' : 'anticlockwise'} by ${sizeText(cause.size, unit)}, as one does that rests on a gyro alone.`,
    remedy: "Switch the device's magnetometer into its heading, and let it warm up. No profile corrects a drift.",
  }),
  disturbance: (cause, unit) => {
    const { witness = 'azimuth' } = cause.evidence;
    return {
      title: 'The compass is disturbed in places',
      message: `The heading swings by up to ${sizeText(cause.size, unit)} and comes back${placesText(cause)}, as it does near steel or a heavy electric current.${WITNESS_TEXT[witness]}`,
      remedy: `Choose a route away from bridges and power lines, or leave ${witness === 'azimuth' ? 'the worst stretch' : 'the disturbed stretches'} out.`,
    };
  },
  'compass-noise': ({ size, severity }, unit) => ({
    title: severity === 'note' ? "The compass's own scatter" : 'The compass is noisy',
    message: `The heading scatters by ${sizeText(size, unit)} in motion, with no pattern that a calibration could remove.`,
    remedy:
      severity === 'note'
        ? 'Nothing need be done, unless a smaller error is needed.'
        : 'Mount the sensor rigidly and level, away from motors and cables, or let it average for longer.',
  }),
} satisfies Record<string, Wording>;

function fieldText({ evidence: { fieldUt, earthFieldUt } }: Cause): string {
  if (fieldUt === undefined || earthFieldUt === undefined) return '';
  return ` The sensor reads a field of ${fieldUt.toFixed(0)} µT where the Earth's is ${earthFieldUt.toFixed(0)} µT.`;
}

function againstGyroText({ evidence: { behindGyroS } }: Cause): string {
  if (!behindGyroS) return '';
  const lag = (lateS: number): string => `${short(Math.abs(lateS))} s ${lateS < 0 ? 'early' : 'late'}`;
  return ` Against the gyro, the compass is ${lag(behindGyroS.compass)} and the receiver ${lag(behindGyroS.receiver)}.`;
}
