import { ATTITUDE } from '../../analysis/types/flight.ts';
import { isNamed } from '../../drive/sources/devices.ts';
import { hasKnownValue } from '../../math/series/table.ts';
import type { Compass } from '../../model/compass.ts';
import { allCompasses, type Drive, withCompass } from '../../model/drive.ts';
import { canGiveAttitude } from '../../reference/attitude/attitude.ts';
import { UserError } from '../../text/user-error.ts';

/** The sources that can judge a compass: those with a heading of their own from true north. */
export function trueHeadingSources(drive: Drive): Compass[] {
  return allCompasses(drive).filter(
    ({ source, samples }) => source.headingReference === 'true' && hasKnownValue(samples.headingDeg),
  );
}

/** What a user can choose to judge the compass by. */
export function referenceNames(drive: Drive): string[] {
  const headings = allCompasses(drive).length > 1 ? trueHeadingSources(drive).map(({ source }) => source.name) : [];
  return [...headings, ...(drive.compass && drive.inertial?.some(canGiveAttitude) ? [ATTITUDE] : [])];
}

/**
 * The reference of that name, or for `auto` the first there is, and the drive with another source as its compass.
 * Throws a `UserError` when there is no such pair.
 */
export function chooseReference(drive: Drive, name: string): { drive: Drive; reference: Compass } {
  const sources = trueHeadingSources(drive);
  const reference =
    name === 'auto'
      ? (sources.find((each) => each !== drive.compass) ?? sources[0])
      : sources.find(({ source }) => isNamed(source.name, name));
  if (!reference) throw new UserError(whyNoReference(name, sources));
  const { source } = reference;
  const other = allCompasses(drive).find((each) => each !== reference);
  if (!other)
    throw new UserError(
      `The only heading is that of ${source.name}, which cannot judge itself. Add the log of the compass to be judged.`,
    );
  if (withCompass(drive, source.name).alignment === 'none')
    throw new UserError(
      `The reference ${source.name} has no common clock with the GNSS. Give each of its lines a time stamp.`,
    );
  return { drive: withCompass(drive, other.source.name), reference };
}

function whyNoReference(name: string, sources: Compass[]): string {
  if (sources.length === 0)
    return 'No source gives a true heading, such as HDT, THS or RELPOSNED. Judge the compass by the GNSS azimuth (--no-reference-heading).';
  return `There is no true heading from ${name}. There is from: ${sources.map(({ source }) => source.name).join(', ')}.`;
}
