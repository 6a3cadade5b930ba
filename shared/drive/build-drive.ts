import { isUnixTime } from '../gnss/time.ts';
import { COMPASS_COLUMNS } from '../records/compass.ts';
import type { Drive, DriveOptions, Input, Marker } from '../records/drive.ts';
import { TRACK_COLUMNS } from '../records/track.ts';
import { firstIndexFrom } from '../series/sampling.ts';
import { hasKnownValue, joinRows } from '../series/table.ts';
import { sortedByTime, withRisingTimes } from '../series/time-order.ts';
import { alignCompass, type Clocks } from './clock/align-compass.ts';
import { toGnssTimesS } from './clock/arrival-clock.ts';
import { settleDates } from './clock/dates.ts';
import { Collector, type CompassPart, type ReceiverPart } from './parts/collector.ts';
import { solveRawTracks } from './raw/solve-tracks.ts';
import { surveyInputs } from './raw/survey.ts';
import { chooseCompass } from './sources/choose-compass.ts';
import { chooseReceiver } from './sources/choose-receiver.ts';
import type { Device } from './sources/devices.ts';
import { coversEnough, positionTrack, trackWithPositions } from './tracks/choose-track.ts';

/** The share of the progress bar for the first pass, when a second may follow. */
const FIRST_PASS_SHARE = 0.2;

/** Decodes the inputs, chooses one receiver and one compass, solves what can be solved, and puts all on one time scale. */
export function buildDrive(inputs: Input[], options: DriveOptions = {}): Drive {
  const { onProgress } = options;
  const collector = surveyInputs(
    inputs,
    () => new Collector(),
    (share, survey) => onProgress?.(survey.hasRawEpochs ? FIRST_PASS_SHARE * share : share),
  );
  const raw = solveRawTracks(collector, {
    ...options,
    onProgress: (share) => onProgress?.(FIRST_PASS_SHARE + share * (1 - FIRST_PASS_SHARE)),
  });
  const dates = collector.receivers.map((part) => settleDates(part, options.weekRollovers ?? 0));
  const receivers = chooseReceiver(
    dates.map(({ part }) => part),
    options.receiver,
  );
  const compasses = chooseCompass(collector.compasses, options.compass);
  const receiverParts = receivers.device?.parts ?? [];
  const clocks: Clocks = new Map([...collector.rawClocks, ...clocksOf(receiverParts)]);
  const drive: Drive = {
    inputs: inputs.map(({ name }) => name),
    simulated: collector.isSimulated,
    dated: receiverParts.length > 0 ? receiverParts[0].firstDated >= 0 : collector.rawClocks.size > 0,
    receiver: receivers.device?.name ?? null,
    ...raw,
    compass: null,
    alignment: 'none',
    sources: { receivers: receivers.names, compasses: compasses.names },
    variationDeg: statedVariationDeg([...(compasses.device?.parts ?? []), ...receiverParts]),
    markers: inputs.flatMap((input) => placeMarkers(input, clocks)),
    tally: collector.tally(),
    warnings: [
      ...collector.warnings,
      ...dates.flatMap(({ warnings }) => warnings),
      ...receivers.warnings,
      ...compasses.warnings,
    ],
  };
  addReceiverTracks(drive, receiverParts, collector.epochsWithoutFix);
  if (compasses.device) addCompass(drive, compasses.device, clocks, options.compassOffsetS ?? 0);
  drive.warnings = [...new Set(drive.warnings)];
  return drive;
}

function clocksOf(parts: ReceiverPart[]): Clocks {
  const inputs = new Set(parts.map(({ input }) => input));
  const tablesOf = (input: Input): ReceiverPart['rows'][] =>
    parts.filter((part) => part.input === input).map(({ rows }) => rows);
  return new Map([...inputs].map((input) => [input, joinRows(['timeS', 'hostS', 'order'], tablesOf(input))]));
}

function statedVariationDeg(parts: { variationDeg: number }[]): number {
  const stated = parts.map(({ variationDeg }) => variationDeg).filter((variationDeg) => !Number.isNaN(variationDeg));
  // A device that was never told the variation often writes zero.
  return stated.find((variationDeg) => variationDeg !== 0) ?? stated[0] ?? Number.NaN;
}

function placeMarkers(input: Input, clocks: Clocks): Marker[] {
  const markers = input.markers ?? [];
  const hostS = Float64Array.from(markers, (marker) => marker.hostS);
  const clock = clocks.get(input);
  const timesS = clock && markers.length > 0 && hasKnownValue(clock.hostS) ? toGnssTimesS(hostS, clock) : hostS;
  return markers.map(({ note }, i) => ({ timeS: timesS[i], note }));
}

function addReceiverTracks(drive: Drive, parts: ReceiverPart[], epochsWithoutFix: number): void {
  const { tracks, unavailable } = drive;
  if (parts.length > 0) {
    const tables = parts.map(({ rows }) => rows).sort((a, b) => a.timeS[0] - b.timeS[0]);
    const asSent = joinRows(TRACK_COLUMNS, tables);
    tracks.receiver = withRisingTimes(asSent);
    if (asSent.timeS.some((timeS, i) => timeS < asSent.timeS[i - 1] - 1)) {
      const repeats = asSent.length - tracks.receiver.length;
      const dropped = repeats > 0 ? `, and ${repeats} that repeat a time were left out` : '';
      drive.warnings.push(`The receiver's time steps backwards. Its epochs were put in order${dropped}.`);
    }
  }
  const positions = trackWithPositions(drive);
  const epochs = tracks.receiver?.length ?? 0;
  const hasVelocity = coversEnough(tracks.receiver, epochs) || coversEnough(tracks.best, epochs);
  if (positions && !hasVelocity) tracks.position = positionTrack(drive);

  const noFix =
    epochsWithoutFix > 0
      ? `the receiver had no fix in any of its ${epochsWithoutFix} epochs. Record with a clear view of the sky.`
      : "there are no GNSS fixes. Add the receiver's log (NMEA, UBX, RTCM, RINEX or a table).";
  if (!positions) unavailable.position = unavailable.best ?? noFix;
  if (!tracks.best) unavailable.best ??= noFix;
  if (tracks.receiver && hasKnownValue(tracks.receiver.speedMps)) return;
  unavailable.receiver = positions
    ? 'the receiver reports no velocity of its own (RMC, VTG or NAV-PVT). Use the method best or position.'
    : noFix;
}

function addCompass(drive: Drive, { name, parts }: Device<CompassPart>, clocks: Clocks, offsetS: number): void {
  const aligned = parts.map((part) => ({ part, ...alignCompass(part, clocks, offsetS) }));
  const timed = aligned.filter(({ alignment }) => alignment !== 'none');
  const used = timed.length > 0 ? timed : aligned;
  const tables = used.map(({ part, timesS }) => ({ ...part.rows, timeS: timesS }));
  const samples = joinRows(COMPASS_COLUMNS, tables);
  drive.alignment = used[0].alignment;
  drive.compass = {
    source: { ...parts[0].source, name },
    samples: drive.alignment === 'none' ? samples : sortedByTime(samples),
    breaksS: used.flatMap(({ part, timesS }) => samplesAfterGaps(part).map((row) => timesS[row])).sort((a, b) => a - b),
  };
  if (drive.alignment === 'compass-clock') drive.dated = isUnixTime(samples.timeS[0]);
  drive.warnings.push(...aligned.flatMap(({ warning }) => warning ?? []));
}

/** A gap of the compass's own port has no sample in it; one of the receiver's port is none of its business. */
function samplesAfterGaps({ input, rows }: CompassPart): number[] {
  return (input.gaps ?? []).flatMap(({ startS, endS }) => {
    const marginS = (endS - startS) / 4;
    const next = firstIndexFrom(rows.hostS, startS + marginS);
    return rows.hostS[next] > endS - marginS ? [next] : [];
  });
}
