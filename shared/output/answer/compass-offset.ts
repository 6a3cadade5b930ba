import { movingSignals } from '../../analysis/analyse.ts';
import { estimateOffset } from '../../analysis/screening/clock-offset.ts';
import type { HeadingSettings } from '../../compass/heading.ts';
import { chooseHeading } from '../../compass/heading.ts';
import { chooseTrack } from '../../drive/tracks/choose-track.ts';
import type { Drive } from '../../model/drive.ts';
import { lacksCompassTimes } from '../../model/drive.ts';

export type CompassOffset = { found: true; offsetS: number; sigmaS: number } | { found: false; reason: string };

const TYPE_IT = 'Type the offset instead, or drive turns both ways at the start of a recording.';
const REFUSALS = {
  straight: `The drive is too straight to show it. ${TYPE_IT}`,
  unrelated:
    'The compass follows the turns at no offset. Check that the files are of one drive, and calibrate the compass.',
  laps: `Two offsets fit alike, as they do in repeated laps. ${TYPE_IT}`,
  'steady-turn': `The turn rate changes too little to tell an offset from a bias. ${TYPE_IT}`,
};
const AS_RECORDED: HeadingSettings = { heading: 'auto', axes: null, profile: null };

/** What to add to the compass's times so that its turns meet those of the azimuth. Any lag of the devices is part of it. */
export function estimateCompassOffset(drive: Drive, settings = AS_RECORDED): CompassOffset {
  const { compass } = drive;
  if (!compass) return { found: false, reason: 'There is no compass data. Add its log.' };
  if (lacksCompassTimes(drive))
    return { found: false, reason: 'The compass log has no times. Log it with a time stamp on every line.' };
  const model = { ...chooseHeading(compass, settings), latencyS: 0 };
  const estimate = estimateOffset(movingSignals({ track: chooseTrack(drive, 'best').track, compass }, model));
  return estimate.found ? estimate : { found: false, reason: REFUSALS[estimate.why] };
}
