import { existsSync } from 'node:fs';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { driveReport, writeReport } from '../../electron/export/write-report.ts';
import type { Drive } from '../../shared/model/drive.ts';
import { devicesOf } from '../../shared/output/report/document/devices.ts';
import { REPORT_FORMATS, type ReportOptions } from '../../shared/output/report/document/output-options.ts';
import { flagWords } from '../../shared/output/report/sections/repeat-command.ts';
import { UserError } from '../../shared/text/user-error.ts';
import { type AnalysisFlags, addAnalysisOptions, readWithSettings } from '../options/analysis-options.ts';
import { addInputOptions, type InputFlags } from '../options/input-options.ts';
import { addAcceptanceOptions, type ReferenceFlags, referenceOf } from '../options/reference-option.ts';
import { addLetterheadOptions, letterheadFrom, reportFormatOf } from '../options/report-options.ts';
import { addStrictOption, exitStrictly, type StrictFlags } from '../options/strict-option.ts';
import { printWarnings } from '../output/warnings.ts';

type AboutDevice = [device: string, text: string];

interface Flags extends AnalysisFlags, InputFlags, ReferenceFlags, StrictFlags, Partial<ReportOptions> {
  output: string;
  serial?: AboutDevice[];
  firmware?: AboutDevice[];
}

export function define(command: Command): void {
  command
    .description('write the comparison, or a receiver by itself, as a PDF or as one HTML file')
    .requiredOption('-o, --output <FILE>', 'where to write it: a .pdf or .html file')
    .addOption(new Option('--format <FORMAT>', "(default: by the output's extension)").choices(REPORT_FORMATS))
    .option('--vehicle <TEXT>', "(default: the recording's)")
    .option('--notes <TEXT>', "(default: the recording's)")
    .option(
      '--serial <DEVICE=TEXT>',
      "of receiver, compass or a named source; repeatable (default: the log's)",
      aboutDevice,
    )
    .option('--firmware <DEVICE=TEXT>', 'likewise', aboutDevice)
    .option('--one-page', 'only the result, the equipment and the signature')
    .option('--paper-points', "draw the paper's measurements beside this drive's");
  addInputOptions(addStrictOption(addAnalysisOptions(addAcceptanceOptions(addLetterheadOptions(command))))).action(
    report,
  );
}

async function report(paths: string[], flags: Flags): Promise<void> {
  const { output, vehicle, notes, onePage, paperPoints } = flags;
  const format = flags.format ?? reportFormatOf(output);
  if (!format)
    throw new UserError(`Cannot tell the format of ${output}. End its name in .pdf or .html, or give --format.`);
  const letterhead = letterheadFrom(flags);
  const { options: choices, ...opened } = await readWithSettings(paths, flags, flags.details ? 'all' : 'needed');
  const reference = await referenceOf(flags);
  const options = {
    ...letterhead,
    format,
    vehicle,
    notes,
    onePage,
    paperPoints,
    devices: statedDevices(opened.drive, flags),
  };
  const { report, passed, warnings } = driveReport(
    { ...opened, choices, reference, paths, readingFlags: readingFlags(flags) },
    options,
  );
  printWarnings([...warnings, ...(await writeReport(output, report, options))]);
  exitStrictly(flags, [passed]);
}

function aboutDevice(entry: string, earlier: AboutDevice[] = []): AboutDevice[] {
  const [, device, text] = /^(.+?)=(.{1,200})$/s.exec(entry) ?? [];
  if (!device) throw new InvalidArgumentError('Give the device and the text, such as compass=A1234.');
  return [...earlier, [device, text]];
}

function statedDevices(drive: Drive, { serial = [], firmware = [] }: Flags): ReportOptions['devices'] {
  const names = devicesOf(drive).map(({ name }) => name);
  const aliases = new Map([
    ['receiver', names[0]],
    ['compass', drive.compass?.source.name],
  ]);
  const [serials, firmwares] = [serial, firmware].map(
    (entries) =>
      new Map(
        entries.map(([device, text]) => {
          const name = names.includes(device) ? device : aliases.get(device);
          if (name === undefined)
            throw new UserError(`The drive has no device "${device}". It has: ${names.join(', ')}.`);
          return [name, text];
        }),
      ),
  );
  return names.map((name) => ({ name, serialNumber: serials.get(name), firmware: firmwares.get(name) }));
}

function readingFlags(flags: Flags): string[] {
  return [
    ...(flags.map ?? []).flatMap((map) => flagWords({ map })),
    ...(flags.referenceMap ?? []).flatMap((map) => flagWords({ 'reference-map': map })),
    ...flagWords({
      mapping: flags.mapping,
      'date-order': flags.dateOrder,
      'utc-offset': flags.utcOffset,
      'heading-reference': flags.headingReference,
      encoding: flags.encoding,
      'heading-field': flags.headingField,
      recording: flags.recording,
      reference: flags.reference,
      'reference-method': flags.referenceMethod,
      'reference-mapping': flags.referenceMapping,
      // One that is stored in the window may change, so it is spelt out instead.
      profile: flags.profile && existsSync(flags.profile) && flags.profile,
      'magnetic-model': flags.magneticModel,
      test: flags.test,
    }),
  ];
}
