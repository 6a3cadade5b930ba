import { openInputs } from '../../../electron/import/open-inputs.ts';
import { type CompassSample, type Fix, hasFix, type InertialSample } from '../../../shared/model/sink.ts';
import { TallySink } from '../../../shared/model/tally.ts';
import { saveFiles } from '../logged-drive.ts';

function add<Item>(groups: Record<string, Item[]>, name: string, item: Item): void {
  groups[name] ??= [];
  groups[name].push(item);
}

/** What the readers hand over, by source, before a drive is made of it. */
export async function readPaths(paths: string[]) {
  const fixes: Record<string, Fix[]> = {};
  const compasses: Record<string, CompassSample[]> = {};
  const inertials: Record<string, InertialSample[]> = {};
  const epochs = [];
  const sink = new TallySink();
  sink.wants = { fixes: true, sky: false, observations: true, inertial: true };
  sink.fix = (fix) => hasFix(fix) && add(fixes, fix.source, fix);
  sink.compass = (sample) => add(compasses, sample.source.name, sample);
  sink.inertial = (sample) => add(inertials, sample.source.name, sample);
  sink.observations = (epoch) => epochs.push(epoch);
  for (const input of await openInputs(paths)) input.read(sink);
  return { fixes, compasses, inertials, epochs, warnings: [...sink.warnings].join('\n') };
}

export const readLog = (file: Uint8Array | string) => readPaths(saveFiles({ file }));
