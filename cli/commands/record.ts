import { setTimeout as sleep } from 'node:timers/promises';
import { type Command, Option } from 'commander';
import { sleepBlocker } from '../../electron/desktop/keep-awake.ts';
import { onStopRequest } from '../../electron/desktop/stop-requests.ts';
import { DeviceSource } from '../../electron/links/device-source.ts';
import { Recorder } from '../../electron/recorder/recorder.ts';
import { prepareToAppend } from '../../electron/recorder/recovery.ts';
import { type LinkStatus, POLLED_COMPASSES } from '../../shared/contract/link.ts';
import { LINK_SCHEMES, withoutLogin } from '../../shared/contract/link-schemes.ts';
import { oneLine } from '../../shared/text/markup.ts';
import { UserError } from '../../shared/text/user-error.ts';
import { addOptions, numberBetween, repeated } from '../options/option-values.ts';
import { casterAddress, fieldIndex, linksOf, type PortFlags, parsePort } from '../options/port-options.ts';
import { correctionsText, linkName, RecordProgress } from '../output/record-progress.ts';
import { printNote, printWarnings } from '../output/warnings.ts';

interface RecordFlags extends PortFlags {
  db: string;
  ntrip?: string;
  duration?: number;
  ubloxRaw?: number;
  name?: string;
  vehicle?: string;
  notes?: string;
}

const PROGRESS_INTERVAL_S = 0.25;
const PORTS_HELP = `
Give --gnss, --compass and --port once for each device. NAME names its sources in every result. One of several
compasses takes its own settings after commas: --compass rear=/dev/ttyUSB1:9600,poll=gy26,heading-field=2
A vehicle that waits to be spoken to needs ,protocol=mavlink after its port.

PORT is a serial port, or one of
${Object.entries(LINK_SCHEMES)
  .map(
    ([name, { form, offers }]) => `  ${`${name}://${form}`.padEnd(40)}${offers.map((offer) => offer.name).join('; ')}`,
  )
  .join('\n')}
udp://0.0.0.0:PORT also takes broadcasts. With ntrip://USER@HOST, the password is taken from AZIMUTH_NTRIP_PASSWORD.`;

export function define(command: Command): void {
  const ports = repeated(parsePort);
  addOptions(command.description('log receivers and compasses without a window, until Ctrl+C'), [
    [
      '--gnss <[NAME=]PORT[:BAUD]>',
      'a receiver: a serial port or a network address; without BAUD it is detected',
      ports,
    ],
    ['--compass <[NAME=]PORT[:BAUD]>', "a compass, which may be on a receiver's port", ports],
    ['--port <[NAME=]PORT[:BAUD]>', 'a device whose role is to be detected', ports],
    ['--ntrip <ADDRESS>', "pass a caster's corrections to the first receiver, and record them"],
    new Option('--db <FILE>', 'the recording file; an existing one gets another recording').makeOptionMandatory(),
    ['--duration <S>', 'stop after this many seconds', numberBetween(0.01, 1e9)],
    ['--poll <COMPASS>', 'ask this compass for headings', POLLED_COMPASSES],
    ['--heading-field <N>', 'which number on a plain line is the heading, from 1', fieldIndex],
    ['--ublox-raw <HZ>', 'ask the first receiver, a u-blox, for raw measurements at this rate', numberBetween(1, 25)],
    ['--name <TEXT>', 'kept with the recording'],
    ['--vehicle <TEXT>', 'kept with the recording'],
    ['--notes <TEXT>', 'kept with the recording'],
  ])
    .addHelpText('after', PORTS_HELP)
    // Commander repeats an argument that it refuses.
    .configureOutput({ outputError: (text, write) => write(text.replace(/\S+@/g, withoutLogin)) })
    .action(record);
}

async function record(flags: RecordFlags): Promise<void> {
  const { db: path, name, vehicle, notes } = flags;
  const links = linksOf(flags);
  if (flags.ubloxRaw && !flags.gnss)
    throw new UserError('--ublox-raw applies to the receiver. Name its port with --gnss.');
  if (flags.ntrip && !flags.gnss && !flags.port)
    throw new UserError('--ntrip passes corrections to a receiver. Name its port with --gnss.');
  if (flags.ntrip) links.push({ port: casterAddress(flags.ntrip) });
  printWarnings(prepareToAppend(path));
  for (const { port } of links.filter(({ role }) => role === 'both'))
    printWarnings([
      `${withoutLogin(port)} is named for both devices, and is recorded once. If they have a port each, name both.`,
    ]);

  const stop = new AbortController();
  onStopRequest('azimuth', () => stop.abort());
  // A terminal that has gone must not end the recording before it is closed.
  process.stderr.on('error', () => {});

  // The file is touched only once the ports are open, so a wrong port leaves no empty recording.
  const properties = { name, vehicle, notes };
  const recorder = new Recorder({ path, startS: Date.now() / 1000, simulated: false, properties });
  const source = new DeviceSource(recorder);
  try {
    for (const link of links) await source.connect(link);
    recorder.begin(source);
  } catch (error) {
    await source.close();
    throw error;
  }
  printNote(`Recording to ${path}. Stop with Ctrl+C.`);
  const keepAwake = sleepBlocker(printNote);
  keepAwake(true);
  if (flags.ubloxRaw) source.keepRaw(source.channels[0].port, flags.ubloxRaw);

  const startS = source.nowS();
  let ended: LinkStatus[];
  let problem: string | null;
  try {
    await watch(source, recorder, flags, stop.signal);
  } finally {
    keepAwake(false);
    const running = new Map(source.channels.map((link) => [link, link.status()]));
    // The advice is that of the open link, and the counts include what closing it handed over.
    ended = (await source.close()).map((link) => {
      const { advice = null, corrections } = running.get(link) ?? {};
      return { ...link.status(), advice, corrections };
    });
    problem = await recorder.finish();
  }
  printWarnings(recorder.takeNotices());
  printSummary(recorder.path, source.nowS() - startS, ended);
  if (problem) throw new UserError(problem);
}

async function watch(source: DeviceSource, recorder: Recorder, flags: RecordFlags, stop: AbortSignal): Promise<void> {
  const progress = new RecordProgress();
  const startS = source.nowS();
  const leftS = (): number => startS + (flags.duration ?? Number.POSITIVE_INFINITY) - source.nowS();
  while (!stop.aborted && leftS() > 0) {
    const links = source.channels.map((link) => link.status());
    progress.show(links, recorder.status(), source.nowS() - startS);
    progress.warn(recorder.takeNotices());
    const waitS = Math.max(0, Math.min(PROGRESS_INTERVAL_S, leftS()));
    await sleep(1000 * waitS, undefined, { signal: stop }).catch(() => {});
  }
  progress.end();
}

function printSummary(path: string, durationS: number, links: LinkStatus[]): void {
  const lines = links.map((link) => {
    const { bytes, protocols, errors, reconnects } = link;
    const content = protocols.join(', ') || 'nothing understood';
    const fix = link.corrections ? `; ${correctionsText(link)}` : '';
    return `  ${oneLine(linkName(link))}: ${bytes} bytes, ${content}, ${errors} errors, ${reconnects} reconnections${fix}\n`;
  });
  process.stdout.write(`Recorded ${durationS.toFixed(1)} s to ${oneLine(path)}\n${lines.join('')}`);
  const unread = links.filter(({ protocols, corrections, bytes }) => protocols.length === 0 && !(corrections && bytes));
  printWarnings(
    unread.map((link) => {
      const outcome =
        link.bytes === 0
          ? `Nothing arrived from ${linkName(link)}.`
          : `${linkName(link)}: nothing understood. Its ${link.bytes} bytes are kept in ${path}.`;
      return `${outcome} ${link.advice?.replace(/^(Nothing arrives|No more arrives|Bytes arrive, but none are understood)\. /, '') ?? ''}`.trim();
    }),
  );
}
