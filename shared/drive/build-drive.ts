import type { Drive, DriveOptions, Input, Marker, Reception } from '../records/drive.ts';
import { TRACK_COLUMNS } from '../records/track.ts';
import { hasKnownValue, joinRows } from '../series/table.ts';
import { withRisingTimes } from '../series/time-order.ts';
import { addCompasses, addInertial } from './add-sensors.ts';
import type { Clocks } from './clock/align-compass.ts';
import { toGnssTimesS } from './clock/arrival-clock.ts';
import { settleDates } from './clock/dates.ts';
import { Collector } from './parts/collector.ts';
import type { ReceiverPart } from './parts/parts.ts';
import { solveRawTracks } from './raw/solve-tracks.ts';
import { surveyInputs } from './raw/survey.ts';
import { chooseCompass } from './sources/choose-compass.ts';
import { chooseReceiver } from './sources/choose-receiver.ts';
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
    sources: {
      receivers: receivers.devices.map(({ name }) => name),
      compasses: compasses.devices.map(({ name }) => name),
    },
    variationDeg: receiverParts.find(({ variationDeg }) => variationDeg)?.variationDeg ?? Number.NaN,
    markers: inputs.flatMap((input) => placeMarkers(input, clocks)).sort((a, b) => a.timeS - b.timeS),
    devices: [...collector.devices.values()],
    tally: collector.tally(),
    warnings: [
      ...collector.warnings,
      ...dates.flatMap(({ warnings }) => warnings),
      ...receivers.warnings,
      ...compasses.warnings,
    ],
  };
  addReceiverTracks(drive, receiverParts, collector.epochsWithoutFix);
  drive.reception = receptionOf(receiverParts) ?? drive.reception;
  addCompasses(drive, compasses, clocks, options.compassOffsetS ?? 0);
  addInertial(drive, collector.inertials, clocks, options.compassOffsetS ?? 0);
  drive.warnings = [...new Set(drive.warnings)];
  return drive;
}

function clocksOf(parts: ReceiverPart[]): Clocks {
  const inputs = new Set(parts.map(({ input }) => input));
  const tablesOf = (input: Input): ReceiverPart['rows'][] =>
    parts.filter((part) => part.input === input).map(({ rows }) => rows);
  return new Map([...inputs].map((input) => [input, joinRows(['timeS', 'hostS', 'order'], tablesOf(input))]));
}

function placeMarkers(input: Input, clocks: Clocks): Marker[] {
  const markers = input.markers ?? [];
  const hostS = Float64Array.from(markers, (marker) => marker.hostS);
  const clock = clocks.get(input);
  const arrivalsS = hostS.map((eachS, i) => (markers[i].onDriveClock ? Number.NaN : eachS));
  const timesS =
    clock && hasKnownValue(arrivalsS) && hasKnownValue(clock.hostS) ? toGnssTimesS(arrivalsS, clock) : hostS;
  return markers.map(({ note, id, onDriveClock }, i) => ({
    timeS: onDriveClock ? hostS[i] : timesS[i],
    note,
    ...(id !== undefined && { id }),
  }));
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

function receptionOf(parts: ReceiverPart[]): Reception | undefined {
  const tables = parts.map(({ rows }) => rows);
  if (!tables.some(({ hdop, cn0DbHz }) => hasKnownValue(hdop) || hasKnownValue(cn0DbHz))) return undefined;
  return withRisingTimes(joinRows(['timeS', 'hdop', 'cn0DbHz'], tables));
}
