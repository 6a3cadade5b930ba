import type { Evidence } from '../../../analysis/types/finding.ts';
import { clockText } from '../numbers.ts';
import { bearingWord, degText, isPositive, sizeText, type Wording } from './phrases.ts';

export const ABOUT_DATA = {
  'too-little-data': ({ size, evidence }, unit) => ({
    title: 'Too little driving to tell',
    message: `The comparison rests on ${sizeText(size, unit)} from ${Math.round(evidence.drivenS || 1)} s of driving, which is too little to judge either device.`,
    remedy: 'Drive for some minutes, with turns both ways and at more than one speed.',
  }),
  'one-heading': ({ evidence }) => ({
    title: 'Only one heading was driven',
    message: `The drive keeps to about ${bearingWord(evidence.directionDeg)}, so the figures hold at this heading only, and the bias includes the deviation there.`,
    remedy: 'Drive a slow, full circle in each direction.',
  }),
  'clock-offset': (cause, unit) => ({
    title: "The compass's clock is off",
    message: `The compass shows the same turns as the receiver, stamped ${sizeText(cause.size, unit)} ${isPositive(cause) ? 'earlier' : 'later'}.${clockHint(cause.evidence)}`,
    remedy: `Log both devices on one clock in future. For now, shift the compass's times, on top of any shift that they already have.${
      cause.evidence.clocks ? '' : " That also hides either device's own lag."
    }`,
  }),
  'time-step': (cause, unit) => ({
    title: "The receiver's time stepped",
    message: `The receiver's time went ${isPositive(cause) ? 'forward' : 'back'} by ${sizeText(cause.size, unit)} at ${clockText(cause.fromS ?? 0)}, as it does on learning the leap seconds. ${
      cause.evidence.included
        ? 'The epochs before it may be paired with the wrong headings.'
        : 'The pairing follows the step.'
    }`,
    remedy: cause.evidence.included
      ? 'Leave out the drive up to the step.'
      : 'Nothing need be done. A receiver that has had a fix for a quarter of an hour does not step.',
  }),
  unrelated: ({ evidence: { culprit } }) => ({
    title: 'The heading does not follow the vehicle',
    message: `No shift in time, mirroring or calibration makes the heading turn with the azimuth.${
      culprit
        ? ` The gyro turns with the ${culprit === 'compass' ? 'azimuth, so the compass is wrong' : "heading, so the receiver's log is wrong, or of another drive"}.`
        : ''
    }`,
    remedy:
      'Check that both logs are of the same drive, that the right column is read as the heading, and that the sensor is fixed to the vehicle.',
  }),
  'not-independent': ({ size, evidence }, unit) => ({
    title: 'The heading is a copy of the course',
    message: `The heading repeats the azimuth to ${sizeText(size, unit)}, although the azimuth itself jitters by ${degText(evidence.jitterDeg)}. It comes from the GNSS, so their agreement tests nothing.`,
    remedy: "Log the compass's own output, and switch off any setting that takes the heading from the course.",
  }),
} satisfies Record<string, Wording>;

function clockHint({ clocks }: Evidence): string {
  if (!clocks) return '';
  const zone = clocks.zoneS === 0 ? '' : ` Two time zones can differ by ${Math.abs(clocks.zoneS) / 3600} h.`;
  if (clocks.scale === 'utc') return zone;
  return `${zone} ${clocks.scale === 'gps' ? 'GPS time' : 'Atomic time (TAI)'} is ${clocks.aheadS} s ahead of UTC.`;
}
