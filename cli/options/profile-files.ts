import { basename } from 'node:path';
import { type Command, InvalidArgumentError } from 'commander';
import { writeOutput } from '../../electron/files/write-output.ts';
import type { PreferenceStore } from '../../electron/storage/preference-store.ts';
import { LONGEST_LABEL, type Profile, profileFromJson, profileToJson } from '../../shared/compass/profile/profile.ts';
import type { Drive } from '../../shared/model/drive.ts';
import type { ProfileLabels } from '../../shared/output/answer/fitted-profile.ts';
import { UserError } from '../../shared/text/user-error.ts';
import { printNote, printWarnings } from '../output/warnings.ts';
import { readSmallFile } from './analysis-files.ts';

const JSON_ENDING = /\.json$/i;

/** From a JSON file if there is one of that name, else from the profiles that the window has stored. */
export async function loadProfile(fileOrName: string): Promise<Profile> {
  const text = readSmallFile(fileOrName, 'calibration profile');
  if (text !== undefined) return profileFromJson(text, fileOrName);
  const stored = await withStore((store) => store.profiles());
  const profile = stored.find(({ name }) => name === fileOrName);
  if (profile) return profile;
  const known = stored.length > 0 ? `Stored are: ${stored.map(({ name }) => name).join(', ')}.` : 'None is stored yet.';
  throw new UserError(`${fileOrName} is neither a file nor the name of a stored profile. ${known}`);
}

export interface SaveProfileFlags {
  saveProfile?: string;
  vehicle?: string;
  sensor?: string;
}

export function addSaveProfileOptions(command: Command): Command {
  return command
    .option('--save-profile <FILE.json|NAME>', "save what was measured as a file, or among the window's profiles")
    .option('--vehicle <TEXT>', 'the vehicle, for that profile', label)
    .option('--sensor <TEXT>', 'the sensor, for that profile', label);
}

/** Does what `--save-profile` asks, if anything. */
export async function keepProfile(
  { saveProfile: target, vehicle, sensor }: SaveProfileFlags,
  { inputs, simulated }: Drive,
  build: (labels: ProfileLabels) => Profile,
): Promise<void> {
  if (target === undefined) return;
  const toFile = JSON_ENDING.test(target);
  const name = (toFile ? basename(target).replace(JSON_ENDING, '') : target).trim();
  if (name === '' || name.length > LONGEST_LABEL)
    throw new UserError(`A profile's name needs 1 to ${LONGEST_LABEL} characters.`);
  const profile = build({ name, vehicle, sensor, inputs, simulated, createdUtc: new Date().toISOString() });
  if (toFile) printWarnings(writeOutput(target, profileToJson(profile)));
  else await withStore((store) => store.set('profiles', profile.name, profile));
  printNote(`Saved the profile "${name}"${toFile ? ` to ${target}` : " among the window's profiles"}.`);
}

function label(text: string): string {
  if (text.length <= LONGEST_LABEL) return text;
  throw new InvalidArgumentError(`Give at most ${LONGEST_LABEL} characters.`);
}

/** SQLite is loaded only when it is needed. */
async function withStore<Result>(use: (store: PreferenceStore) => Result): Promise<Result> {
  const { PreferenceStore } = await import('../../electron/storage/preference-store.ts');
  const { defaultDataFolder } = await import('../../electron/service/data-folder.ts');
  const store = new PreferenceStore(defaultDataFolder());
  try {
    return use(store);
  } finally {
    store.close();
  }
}
