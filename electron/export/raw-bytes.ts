import { basename } from 'node:path';
import { TallySink } from '../../shared/model/tally.ts';
import { UserError } from '../../shared/text/user-error.ts';
import type { OpenedInput, RawStream } from '../import/opened-input.ts';
import type { RecordingInput } from '../import/recording-inputs.ts';
import { carriesCorrections } from '../storage/decoder-options.ts';

/**
 * The very bytes of one port or file. `wanted` is `gnss`, `compass` or a name, and may be left out when there is only
 * one. A port that carried both devices answers to either role.
 */
export function rawBytes(inputs: OpenedInput[], wanted?: string): Iterable<Uint8Array> {
  const all = inputs.flatMap(({ streams }) => streams);
  const chosen = wanted === undefined ? all : streamsCalled(inputs, wanted);
  // One port in several recordings is one stream.
  if (new Set(chosen.map(({ name }) => name)).size === 1) return concatenated(chosen);
  const choices = all.map(({ name, role }) => (role ? `${name} (${role})` : name)).join(', ');
  const several = `There is more than one ${wanted ? `${wanted} ` : ''}stream`;
  const problem = chosen.length === 0 ? `There is no stream “${wanted}”` : several;
  throw new UserError(`${problem}. Choose with --stream, by role or by name, from: ${choices}.`);
}

/** Of the recordings among the inputs. Ask after their bytes have been read, which is when damage shows. */
export function rawWarnings(inputs: (OpenedInput & Partial<RecordingInput>)[]): string[] {
  return [...new Set(inputs.flatMap((input) => input.recordingWarnings?.() ?? []))];
}

function streamsCalled(inputs: OpenedInput[], wanted: string): RawStream[] {
  const all = inputs.flatMap(({ streams }) => streams);
  if (wanted !== 'gnss' && wanted !== 'compass') {
    const exact = all.filter((stream) => stream.name === wanted || ('label' in stream && stream.label === wanted));
    return exact.length > 0 ? exact : all.filter(({ name }) => basename(name) === wanted);
  }
  const dedicated = all.filter(({ role }) => role === wanted);
  if (dedicated.length > 0) return dedicated;
  return inputs.flatMap((input) =>
    input.streams.filter(
      ({ role, name }) => role === 'both' || (role === null && !carriesCorrections(name) && rolesHeld(input)[wanted]),
    ),
  );
}

/** A plain log does not say whose it is until it has been read. */
function rolesHeld(input: OpenedInput): { gnss: boolean; compass: boolean } {
  let gnss = false;
  const sink = new TallySink();
  sink.fix = sink.observations = () => {
    gnss = true;
  };
  input.read(sink);
  return { gnss, compass: sink.compassSamples > 0 };
}

function* concatenated(streams: RawStream[]): Iterable<Uint8Array> {
  for (const stream of streams) yield* stream.chunks();
}
