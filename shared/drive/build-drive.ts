import { hasKnownValue } from '../math/series/table.ts';
import { COMPASS_COLUMNS } from '../model/compass.ts';
import type { Drive, DriveOptions, Input, Marker } from '../model/drive.ts';
import { addReceiver } from './add-receiver.ts';
import { addCompasses, addInertial, addReadings, compassClockOffset } from './add-sensors.ts';
import { joinSplitReceivers } from './checks/split-receiver.ts';
import { followTimeSteps } from './checks/time-steps.ts';
import { chooseVehicle } from './choose-vehicle.ts';
import type { Clocks } from './clock/align-compass.ts';
import { alignDevice } from './clock/align-device.ts';
import { toGnssTimesS } from './clock/arrival-clock.ts';
import { settleDates } from './clock/dates.ts';
import { inputClocks } from './clock/input-clocks.ts';
import { mendClocks } from './clock/mend-clocks.ts';
import { Collector } from './parts/collector.ts';
import type { Part } from './parts/parts.ts';
import { solveRawTracks } from './raw/solve-tracks.ts';
import { surveyInputs } from './raw/survey.ts';
import { chooseCompass } from './sources/choose-compass.ts';
import { chooseReceiver } from './sources/choose-receiver.ts';
import { nameAfterFirstFile } from './sources/continued-files.ts';
import { chooseOrFallBack } from './stored-choice.ts';
import { bestWarnings } from './tracks/choose-track.ts';

/** The share of the progress bar for the first pass, when a second may follow. */
const FIRST_PASS_SHARE = 0.2;

/** Decodes the inputs, chooses a receiver and a compass, solves, checks, and puts all on one time scale. */
export function buildDrive(inputs: Input[], options: DriveOptions = {}): Drive {
  const { onProgress } = options;
  const collector = surveyInputs(
    inputs,
    () => Object.assign(new Collector(), { onFix: options.onFix }),
    (share, survey) => onProgress?.(survey.hasRawEpochs ? FIRST_PASS_SHARE * share : share),
  );
  const raw = solveRawTracks(collector, {
    ...options,
    onProgress: (share) => onProgress?.(FIRST_PASS_SHARE + share * (1 - FIRST_PASS_SHARE)),
  });
  const clockWarnings = mendClocks(collector.receivers, [
    ...collector.compasses,
    ...collector.inertials,
    ...collector.readingParts,
  ]);
  for (const parts of [collector.inertials, collector.readingParts]) nameAfterFirstFile(parts);
  const { carries, ...vehicle } = chooseVehicle(collector.receivers, collector.compasses, options);
  const namesElsewhere = (parts: Part<never>[]): string[] => [
    ...new Set(parts.flatMap((part) => (carries(part) ? [] : part.name))),
  ];
  const platform = vehicle.ids.map((id) => collector.platforms.get(id)).find(Boolean) ?? collector.platform;
  const dates = collector.receivers.filter(carries).map((part) => settleDates(part, options.weekRollovers ?? 0));
  const [joined, carried] = [joinSplitReceivers(dates.map(({ part }) => part)), collector.compasses.filter(carries)];
  const stored = inputs.flatMap(({ recording }) => [recording?.choices.receiver, recording?.choices.compass]);
  const receivers = chooseOrFallBack(options.receiver, stored, (name) => chooseReceiver(joined, name));
  const compasses = chooseOrFallBack(options.compass, stored, (name) => chooseCompass(carried, name));
  const stepped = (receivers.device?.parts ?? []).map(followTimeSteps);
  const receiverParts = stepped.map(({ part }) => part);
  const clocks = inputClocks(receiverParts, collector.rawClocks);
  const drive: Drive = {
    inputs: inputs.map(({ name }) => name),
    simulated: collector.isSimulated,
    dated: receiverParts.length > 0 ? receiverParts[0].firstDated >= 0 : collector.rawClocks.size > 0,
    receiver: receivers.device?.name ?? null,
    ...raw,
    compass: null,
    alignment: 'none',
    sources: {
      receivers: [...receivers.devices.map(({ name }) => name), ...namesElsewhere(collector.receivers)],
      compasses: [...compasses.devices.map(({ name }) => name), ...namesElsewhere(collector.compasses)],
    },
    variationDeg: receiverParts.find(({ variationDeg }) => variationDeg)?.variationDeg ?? Number.NaN,
    markers: inputs.flatMap((input) => placeMarkers(input, clocks)).sort((a, b) => a.timeS - b.timeS),
    timeSteps: stepped.flatMap(({ steps }) => steps),
    devices: [...collector.devices.values()],
    ...(platform && { platform }),
    ...(collector.parameters.size > 0 && { parameters: Object.fromEntries(collector.parameters) }),
    tally: collector.tally(),
    warnings: [
      ...collector.warnings,
      ...clockWarnings,
      ...vehicle.warnings,
      ...[...dates, ...stepped].flatMap(({ warnings }) => warnings),
      ...receivers.warnings,
      ...compasses.warnings,
    ],
  };
  const offsetOf = compassClockOffset(compasses.device, clocks, options.compassOffsetS);
  addReceiver(drive, receiverParts, collector.epochsWithoutFix, () => {
    const aligned = compasses.device && alignDevice(COMPASS_COLUMNS, compasses.device.parts, clocks, offsetOf);
    return aligned?.alignment === 'none' ? undefined : aligned?.samples;
  });
  drive.warnings.push(...bestWarnings(drive));
  addCompasses(drive, compasses, clocks, offsetOf);
  addInertial(drive, collector.inertials.filter(carries), clocks, offsetOf);
  addReadings(drive, collector.readingParts.filter(carries), clocks, offsetOf);
  drive.warnings = [...new Set(drive.warnings)];
  return drive;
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
