import type { AnalysisSettings } from '../../analysis/types/settings.ts';
import { fitByHand, type HandFit } from '../../compass/hand/hand-fit.ts';
import { chooseHeading, headingReader } from '../../compass/heading.ts';
import type { Remark } from '../../compass/profile/remarks.ts';
import type { HeadingChoice, Stationary } from '../../compass/profile/results.ts';
import { SHORTEST_PARKING_S } from '../../compass/stationary/parked-spans.ts';
import { measureStationary } from '../../compass/stationary/stationary.ts';
import { trackByMethod } from '../../drive/track-by-method.ts';
import { hasKnownValue } from '../../math/series/table.ts';
import { type Drive, lacksCompassTimes } from '../../model/drive.ts';
import type { Track } from '../../model/track.ts';
import { UserError } from '../../text/user-error.ts';
import { remarksText } from '../wording/remarks.ts';
import { compassOf, namingInputs } from './analyze-drive.ts';

export interface StationaryCalibration extends Stationary {
  heading: HeadingChoice;
  /** The name of the profile that was applied. */
  profile: string | null;
  /** For a sensor that was turned in one place, and gives three axes of field. Otherwise null. */
  hand: HandFit | null;
  warnings: string[];
}

/**
 * The stationary sigma of a drive's parked stretches, or of all its samples when no GNSS says when it was parked.
 * A sensor that was turned meanwhile gets the calibration of its field.
 */
export function calibrateDrive(drive: Drive, settings: AnalysisSettings): StationaryCalibration {
  const compass = compassOf(drive);
  return namingInputs(drive, () => {
    const model = chooseHeading(compass, settings);
    const track = speedTrack(drive);
    const spans = settings.spans.filter(({ mark }) => mark === 'stationary');
    const { samples } = compass;
    const measured = measureStationary(samples.timeS, headingReader(samples, model), { track, spans });
    if (!measured) throw new UserError(whyNotMeasured(spans.length > 0, track !== null));
    const stationary = lacksCompassTimes(drive) ? withoutTimes(measured) : measured;
    const fit = stationary.moved || !track ? fitByHand(samples) : null;
    const hand = fit?.threeAxis || (fit?.turned && !track) ? fit : null;
    const assumed: Remark[] = drive.alignment === 'none' && spans.length === 0 ? [{ kind: 'rest-assumed' }] : [];
    const atRest = hand?.threeAxis ? [] : [...assumed, ...stationary.remarks];
    const warnings = [...drive.warnings, ...remarksText([...model.remarks, ...atRest])];
    return { ...stationary, heading: model.choice, profile: model.profile?.name ?? null, hand, warnings };
  });
}

/** The samples were only counted, so no figure in seconds would be true. */
function withoutTimes(stationary: Stationary): Stationary {
  const doubts = stationary.moved || stationary.peakToPeakDeg === 0 ? stationary.remarks : [];
  return { ...stationary, durationS: Number.NaN, allan: [], remarks: [...doubts, { kind: 'rest-untimed' }] };
}

function speedTrack(drive: Drive): Track | null {
  const hasSpeed = Object.values(drive.tracks).some((track) => hasKnownValue(track.speedMps));
  return hasSpeed && drive.alignment !== 'none' ? trackByMethod(drive, 'best').track : null;
}

function whyNotMeasured(marked: boolean, hasTrack: boolean): string {
  if (marked) return 'The spans marked stationary hold no headings. Check their times.';
  if (!hasTrack) return 'There are too few headings for a stationary sigma. Record for some minutes at rest.';
  return `The vehicle was moving: it never stood still for ${SHORTEST_PARKING_S} s while the compass was logged. Record it parked, or say when it was at rest (--stationary FROM:TO).`;
}
