import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { writeExport } from '../../../electron/export/write-export.ts';
import { driveReport, writeReport } from '../../../electron/export/write-report.ts';
import { writeOutput } from '../../../electron/files/write-output.ts';
import { openInputs } from '../../../electron/import/open-inputs.ts';
import { analysisSettings } from '../../../shared/analysis/types/settings.ts';
import { buildDrive } from '../../../shared/drive/build-drive.ts';
import { EXPORT_FORMATS, REPORT_FORMATS } from '../../../shared/output/report/document/output-options.ts';
import { simulateDrive } from '../../../shared/simulation/simulate-drive.ts';
import { logBytes } from '../../../shared/simulation/simulation-files.ts';
import { scratchFolder } from '../../support/scratch.ts';

test('no export or report of ours is mistaken for a log when it is written over', async () => {
  const [log, folder] = [join(scratchFolder(), 'drive.nmea'), scratchFolder()];
  writeOutput(log, logBytes(simulateDrive({ scenario: 'town', restS: 5, durationS: 40 })));
  const inputs = await openInputs([log]);
  const opened = { inputs, drive: buildDrive(inputs), choices: {}, settings: analysisSettings() };
  for (const format of EXPORT_FORMATS) writeExport(join(folder, format), opened, { format });
  writeExport(join(folder, 'commas'), opened, { format: 'csv', decimalComma: true });
  const { report } = driveReport({ ...opened, paths: [log] }, {});
  for (const format of REPORT_FORMATS) await writeReport(join(folder, format), report, { format });
  const names = readdirSync(folder);
  expect(names).toHaveLength(EXPORT_FORMATS.length + REPORT_FORMATS.length + 1);
  expect(names.flatMap((name) => writeOutput(join(folder, name), 'new'))).toEqual([]);
});
