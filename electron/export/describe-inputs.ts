import { basename } from 'node:path';
import packageJson from '../../package.json' with { type: 'json' };
import type { AnalysisSettings } from '../../shared/analysis/types/settings.ts';
import type { Drive } from '../../shared/model/drive.ts';
import type { DriveChoices } from '../../shared/model/drive-choices.ts';
import type { InputRecord, Provenance } from '../../shared/model/provenance.ts';
import type { Track } from '../../shared/model/track.ts';
import type { OpenedInput } from '../import/opened-input.ts';

export interface OpenedReference {
  name: string;
  track: Track;
  inputs: OpenedInput[];
}

/** What a report or an export is made from. */
export interface OpenedDrive {
  inputs: OpenedInput[];
  drive: Drive;
  choices: DriveChoices;
  settings: AnalysisSettings;
  reference?: OpenedReference;
}

export const GENERATOR = `${packageJson.productName} ${packageJson.version}`;

/** Files go by their names alone: the folders of this computer are no business of the recipient. */
export function describeInputs(inputs: OpenedInput[], reference?: OpenedReference): Provenance {
  const recording = inputs.find((input) => input.recording)?.recording;
  return {
    generator: GENERATOR,
    name: recording?.name || basename(inputs[0].within ?? inputs[0].name),
    vehicle: recording?.vehicle ?? '',
    notes: recording?.notes ?? '',
    inputs: [...inputs, ...(reference?.inputs ?? [])].flatMap(inputRecords),
  };
}

function inputRecords({ name, within, format, streams }: OpenedInput): InputRecord[] {
  return streams.map((stream) => ({
    file: basename(within ?? name),
    port:
      stream.name === name && !within
        ? null
        : `${within ? stream.name.slice(within.length + 1) : stream.name}${stream.role ? ` (${stream.role})` : ''}`,
    format,
    sizeBytes: stream.sizeBytes,
    sha256: stream.sha256(),
  }));
}
