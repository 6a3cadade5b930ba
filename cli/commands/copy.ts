import type { Command } from 'commander';
import { recordingWarnings } from '../../electron/import/recording-warnings.ts';
import { copySafely } from '../../electron/storage/salvage/safe-copy.ts';
import { oneLine } from '../../shared/text/markup.ts';
import { printWarnings } from '../output/warnings.ts';

export function define(command: Command): void {
  command
    .description('write a recording as one sound file: while it is being recorded, after a kill, or when it is damaged')
    .argument('<FILE>', 'the recording, which is only read')
    .requiredOption('-o, --output <FILE>', 'the copy; an earlier copy of the same recording is replaced')
    .action(async (path: string, { output }: { output: string }) => {
      const { recordings, warnings } = await copySafely(path, output);
      printWarnings([...recordings.flatMap((recording) => recordingWarnings(path, recording, false)), ...warnings]);
      const durationS = recordings.reduce((sumS, recording) => sumS + recording.durationS, 0);
      const bytes = recordings.flatMap(({ streams }) => streams).reduce((sum, { sizeBytes }) => sum + sizeBytes, 0);
      process.stdout.write(`Copied ${durationS.toFixed(1)} s and ${bytes} bytes to ${oneLine(output)}\n`);
    });
}
