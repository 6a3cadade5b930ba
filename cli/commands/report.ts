import { existsSync } from 'node:fs';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { driveReport, writeReport } from '../../electron/export/write-report.ts';
import type { Drive } from '../../shared/model/drive.ts';
import { devicesOf } from '../../shared/output/report/document/devices.ts';
import {
  REPORT_FORMATS,
  type ReportOptions,
  reportFormatOf,
} from '../../shared/output/report/document/output-options.ts';
import { flagWords } from '../../shared/output/report/sections/repeat-command.ts';
import { UserError } from '../../shared/text/user-error.ts';
import { type AnalysisFlags, addJudgingOptions, exitStrictly, readWithSettings } from '../options/analysis-options.ts';
import { addOptions } from '../options/option-values.ts';
import { addLetterheadOptions, letterheadFrom } from '../options/report-options.ts';
import { printWarnings } from '../output/warnings.ts';

type AboutDevice = [device: string, text: string];

interface Flags extends AnalysisFlags, Partial<ReportOptions> {
  output: string;
  serial?: AboutDevice[];
  firmware?: AboutDevice[];
}

export function define(command: Command): void {
  addOptions(command.description('write the comparison, or a receiver by itself, as a PDF or as one HTML file'), [
    new Option('-o, --output <FILE>', 'where to write it: a .pdf or .html file').makeOptionMandatory(),
    ['--format <FORMAT>', "(default: by the output's extension)", REPORT_FORMATS],
    ['--vehicle <TEXT>', "(default: the recording's)"],
    ['--notes <TEXT>', "(default: the recording's)"],
    ['--serial <DEVICE=TEXT>', "of receiver, compass or a named source; repeatable (default: the log's)", aboutDevice],
    ['--firmware <DEVICE=TEXT>', 'likewise', aboutDevice],
    ['--one-page', 'only the result, the equipment and the signature'],
    ['--paper-points', "draw the paper's measurements beside this drive's"],
  ]);
  addJudgingOptions(addLetterheadOptions(command)).action(report);
}

async function report(paths: string[], flags: Flags): Promise<void> {
  const { output } = flags;
  const format = flags.format ?? reportFormatOf(output);
  if (!format)
    throw new UserError(`Cannot tell the format of ${output}. End its name in .pdf or .html, or give --format.`);
  const letterhead = letterheadFrom(flags);
  const opened = await readWithSettings(paths, flags, flags.details ? 'all' : 'needed');
  const options = { ...letterhead, format, devices: statedDevices(opened.drive, flags) };
  const { report, passed, warnings } = driveReport({ ...opened, paths, readingFlags: readingFlags(flags) }, options);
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
  const byName = ([device, text]: AboutDevice): AboutDevice => {
    const name = names.includes(device) ? device : aliases.get(device);
    if (name === undefined) throw new UserError(`The drive has no device "${device}". It has: ${names.join(', ')}.`);
    return [name, text];
  };
  const [serials, firmwares] = [serial, firmware].map((entries) => new Map(entries.map(byName)));
  return names.map((name) => ({ name, serialNumber: serials.get(name), firmware: firmwares.get(name) }));
}

function readingFlags(flags: Flags): string[] {
  const { map, mapping, dateOrder, utcOffset, headingReference, encoding, headingField, recording } = flags;
  const { reference, referenceMethod, referenceMap, referenceMapping, magneticModel, test } = flags;
  // One that is stored in the window may change, so it is spelt out instead.
  const profile = flags.profile && existsSync(flags.profile) && flags.profile;
  return [
    ...flagWords({ map, mapping, dateOrder, utcOffset, headingReference, encoding, headingField, recording }),
    ...flagWords({ reference, referenceMethod, referenceMap, referenceMapping, profile, magneticModel, test }),
  ];
}
