import { blankProfile, type Profile, profileFromJson } from '../../../shared/compass/profile/profile.ts';
import { listText } from '../../../shared/output/wording/numbers.ts';
import { confirmed } from '../../components/confirmation.tsx';
import { api } from '../../connection/connection.ts';
import { attempt, notify } from '../../connection/notices.ts';
import { pickSmallText } from '../../connection/settings-files.ts';
import { freeName } from '../../state/session/free-name.ts';
import { comparison } from '../../state/session/live-feed.ts';
import { activeProfile, declinationDeg, profiles, typedDeclinationDeg } from '../../state/session/profiles.ts';
import { recordingId } from '../../state/session/session.ts';
import type { Measurement } from './measurement.ts';
import { biasDeclinationDeg, HEADING_PARTS, haveSame, lostParts, withBiasFor } from './model/profile-changes.ts';
import { rest, sigmaUnder } from './rest-measurement.ts';
import { nameProfile, storeProfile } from './store-profile.tsx';

/** Less than this is the model's own change over a drive. */
const SAME_DECLINATION_DEG = 0.05;
const FIELD_HEADING = 'the heading computed from the field vector';
const DEVICE_HEADING = 'the device’s own heading';

/** Empty, and for the heading that is in use. */
export function newProfile(): Profile {
  const { model, source } = comparison.peek().chosen.heading;
  const typedDeg = typedDeclinationDeg.peek();
  return {
    ...blankProfile('New'),
    name: '',
    sensor: source?.name ?? '',
    heading: model?.choice.source ?? 'device',
    declinationDeg: typedDeg === 'auto' ? null : typedDeg,
  };
}

/** The sigma belongs to the heading that the profile makes. A refined iron fit hardly changes it, and a first one does. */
function withOwnSigma(before: Profile, after: Profile, measurement?: Measurement): Profile {
  const drive = measurement?.captured.peek();
  if (!drive || measurement === rest || haveSame(HEADING_PARTS, before, after)) return after;
  const holds =
    haveSame(['heading', 'useAttitude', 'threeAxis'], before, after) &&
    (before.iron === null) === (after.iron === null);
  return { ...after, sigmaMagDeg: sigmaUnder(after, drive) ?? (holds ? before.sigmaMagDeg : null) };
}

async function mayReplace(before: Profile, after: Profile): Promise<boolean> {
  const lost = listText(lostParts(before, after));
  const drops = lost && `Saving drops the profile’s ${lost}, which you must then measure again.`;
  const decline = 'Do not save';
  if (after.heading === before.heading)
    return !lost || confirmed({ title: 'Drop earlier measurements?', text: drops, accept: 'Drop and save', decline });
  const [to, from] = after.heading === 'field' ? [FIELD_HEADING, DEVICE_HEADING] : [DEVICE_HEADING, FIELD_HEADING];
  const text = `This result holds only for ${to}. With it, the profile tests that in place of ${from}. ${drops}`;
  return confirmed({ title: 'Switch to another heading?', text, accept: 'Switch and save', decline });
}

/** Changes the profile in use, and asks before that loses a measurement. With none, it asks for the name of a new one. */
export async function saveToProfile(change: (profile: Profile) => Profile, measurement?: Measurement): Promise<void> {
  const before = activeProfile.peek() ?? newProfile();
  const changed = withOwnSigma(before, change(before), measurement);
  if (!(await mayReplace(before, changed))) return;
  const provenance = {
    ...changed.provenance,
    createdUtc: new Date().toISOString(),
    simulated: measurement?.captured.peek()?.simulated || before.provenance.simulated,
  };
  if (before.name !== '') await attempt(() => storeProfile({ ...changed, provenance }, measurement));
  else await nameProfile({ profile: { ...changed, provenance, name: '' }, storedAs: null, measurement });
}

/** A profile in use owns the declination, so the change goes straight into it. `appliedDeg` is what it comes to here. */
export async function changeDeclination(typedDeg: number | 'auto', appliedDeg: number): Promise<void> {
  const profile = activeProfile.peek();
  if (typedDeg === typedDeclinationDeg.peek()) return;
  if (!profile) {
    declinationDeg.value = typedDeg;
    return;
  }
  const measuredWithDeg = biasDeclinationDeg(profile);
  const shiftDeg = measuredWithDeg === null ? 0 : Math.abs(appliedDeg - measuredWithDeg);
  if (Number.isNaN(shiftDeg))
    return notify(
      'The profile’s bias must follow the model’s declination, which needs a fix. Wait for one.',
      'warning',
    );
  const isSameSite =
    shiftDeg > SAME_DECLINATION_DEG &&
    !(await confirmed({
      title: 'Is the vehicle at another site?',
      text: `The bias was measured with a declination ${shiftDeg.toFixed(2)}° from this one. At the same site the bias is adjusted, so that the heading stays right. At another site it is kept.`,
      accept: 'Another site',
      decline: 'Same site',
    }));
  await saveToProfile((before) => ({
    ...(isSameSite ? withBiasFor(before, appliedDeg) : before),
    declinationDeg: typedDeg === 'auto' ? null : typedDeg,
  }));
}

/** A profile of the same name is never replaced, and nor is that of a running recording. */
export async function importProfile(): Promise<void> {
  const file = await pickSmallText('a calibration profile', '.json');
  if (!file) return;
  const read = profileFromJson(file.text, file.name);
  const profile = { ...read, name: freeName(read.name, [...profiles.peek(), activeProfile.peek() ?? { name: '' }]) };
  if (!recordingId.peek()) return storeProfile(profile);
  await api.saveProfile(profile);
  notify(`Imported “${profile.name}”. The running recording keeps its own profile until you choose this one.`, 'good');
}
