import { magneticField } from '../../compass/declination/magnetic-model.ts';
import { ARDUPILOT } from '../../compass/three-axis/autopilots/ardupilot.ts';
import { LOADS, type Parameters } from '../../compass/three-axis/autopilots/autopilot.ts';
import { PX4 } from '../../compass/three-axis/autopilots/px4.ts';
import { apply, norm, rotationFromEuler } from '../../math/rotations.ts';
import { LatestResult } from '../../math/series/latest-result.ts';
import { hasKnownValue } from '../../math/series/table.ts';
import { median } from '../../math/statistics/samples.ts';
import { allCompasses, type Drive, withCompass } from '../../model/drive.ts';
import type { Inertial } from '../../model/inertial.ts';
import type { SensorAxes } from '../../model/sink.ts';
import type { Track } from '../../model/track.ts';
import { type Attitude, type Solved, solveAttitude } from '../../reference/attitude/attitude.ts';
import type { Progress } from '../../reference/attitude/trajectory.ts';
import type { Flight, FlightCompass } from '../types/flight.ts';
import type { AnalysisSettings } from '../types/settings.ts';
import { deviceIdOf, type FlightSetting, loggedLoad, parametersAt, slotAt } from './field-samples.ts';
import { fitCompass, LEAST_GAIN_DEG } from './fit-compass.ts';

const attitudes = new LatestResult<Solved>();
const flights = new LatestResult<Flight | null>();
/** Of the work on a log with two or three compasses. */
const ATTITUDE_SHARE = 0.45;

type FlightSettings = Pick<AnalysisSettings, 'axes' | 'declinationDeg' | 'magneticModel' | 'spans'>;

/** The drive's attitude, solved once for each track. */
export function attitudeOf(
  { inertial = [], compass, parameters }: Drive,
  track: Track,
  axes: SensorAxes | null = null,
  onProgress?: Progress,
): Solved {
  // An autopilot has turned its IMU into the vehicle's axes, even if that stands on its tail.
  const axesOf = ({ source }: Inertial): SensorAxes | null =>
    parameters ? source.axes : source.name === compass?.source.name ? axes : null;
  const inputs = [inertial[0]?.samples, JSON.stringify(inertial.map(axesOf))];
  return attitudes.of(track, inputs, () => solveAttitude(inertial, track, { axesOf, onProgress }));
}

/** The attitude, and the fit of every compass to it. Each is worked out once, whichever compass is looked at. */
export function flightOf(
  drive: Drive,
  track: Track,
  settings: FlightSettings,
  onProgress?: Progress,
): Solved & { flight: Flight | null } {
  const solved = attitudeOf(drive, track, settings.axes, (share) => onProgress?.(ATTITUDE_SHARE * share));
  const { attitude } = solved;
  const fields = drive.sources.compasses.map((name) => withCompass(drive, name).compass?.samples);
  const { declinationDeg, magneticModel, spans } = settings;
  const inputs = [declinationDeg, magneticModel, JSON.stringify(spans), drive.readings, drive.parameters, ...fields];
  const onFitProgress = (share: number): void => onProgress?.(ATTITUDE_SHARE + (1 - ATTITUDE_SHARE) * share);
  const flight =
    attitude && flights.of(attitude, inputs, () => fitFlight(drive, track, attitude, settings, onFitProgress));
  return { ...solved, flight };
}

/** Every magnetometer of a log against the attitude. Null if there is none, or no place for the magnetic model. */
function fitFlight(
  drive: Drive,
  track: Track,
  attitude: Attitude,
  { declinationDeg, magneticModel, spans }: FlightSettings,
  onProgress?: Progress,
): Flight | null {
  const { startS, endS } = attitude.moving;
  const row = track.latDeg.findLastIndex((latDeg, i) => !Number.isNaN(latDeg) && track.timeS[i] <= endS);
  const utcS = drive.dated ? startS : Number.NaN;
  const place = { latDeg: track.latDeg[row], lonDeg: track.lonDeg[row], heightM: median(track.heightM) };
  const field = magneticField({ ...place, utcS, magneticModel, extrapolates: true });
  if (!field) return null;
  const typedTurn = rotationFromEuler([0, 0, declinationDeg === 'auto' ? 0 : declinationDeg - field.declinationDeg]);

  const flown = parametersAt(drive, endS);
  const autopilot = [ARDUPILOT, PX4].find(({ recognises }) => recognises(flown));
  const flownType = (autopilot && flown[autopilot.loadParameter]) ?? 0;
  const load = loggedLoad(drive, attitude.moving, flownType);
  // Only a multirotor's firmware compensates by throttle. That shifts with the battery's voltage, so it must earn its place.
  const byThrottle = autopilot && drive.platform !== 'multirotor' ? 'never' : flownType ? 'always' : 'if-supported';
  const compensates = !load ? 'never' : load.kind === 'current' ? 'always' : byThrottle;
  const [earthUt, earthSigmaUt] = [apply(typedTurn, field.vectorUt), field.extrapolationSigmaUt];
  const setting: FlightSetting = { drive, attitude, earthUt, earthSigmaUt, autopilot, load, compensates, spans };

  const all = allCompasses(drive)
    .filter(({ samples }) => hasKnownValue(samples.fieldZ))
    .filter(({ source }) => withCompass(drive, source.name).alignment !== 'none')
    .map((compass) => ({ compass, slot: slotAt(setting, compass.source.name, endS) }));
  // PX4 logs each sensor twice: raw, and as it was used.
  const described = all.filter(({ slot }) => slot);
  const primary = all.filter(({ compass }) => !compass.source.secondary);
  const chosen = [described, primary, all].find(({ length }) => length > 0) ?? [];
  chosen.sort(
    (a, b) => (a.slot?.rank ?? 0) - (b.slot?.rank ?? 0) || a.compass.source.name.localeCompare(b.compass.source.name),
  );
  const compasses = chosen.flatMap(
    ({ compass, slot }, index) =>
      fitCompass(setting, compass, slot, (share) => onProgress?.((index + share) / chosen.length)) ?? [],
  );
  if (compasses.length === 0) return null;
  for (const { compass } of primary.filter((each) => !chosen.includes(each))) {
    // Old firmware logs only the first compass as it was used, and no id with it.
    const id = deviceIdOf(drive, compass.source.name);
    const own = compasses.find(({ source }) => (id ? deviceIdOf(drive, source) === id : autopilot === PX4));
    own?.alsoLoggedAs.push(compass.source.name);
  }

  const held = (parameters: Parameters): Parameters =>
    Object.fromEntries(Object.entries(parameters).filter(([name]) => name in flown));
  for (const compass of compasses) compass.parameters = held(compass.parameters);
  const isCompensated = load && compasses.some(({ changed, correction }) => changed && norm(correction.perLoad) > 0);
  const loadType = isCompensated ? LOADS[load.kind] : flownType;
  const sharedParameters = autopilot ? held({ [autopilot.loadParameter]: loadType }) : {};
  const names = [sharedParameters, ...compasses.map(({ parameters }) => parameters)].flatMap(Object.keys);
  const lacks = {
    current: load?.kind !== 'current' && !drive.readings?.currentA?.value.some(Boolean),
    parameters: described.length === 0,
    'second-compass': compasses.length < 2,
  };
  return {
    autopilot: described.length > 0 && autopilot ? autopilot.name : null,
    load: load?.kind ?? null,
    field: { model: field.model, totalUt: field.totalUt },
    compasses,
    best: bestOf(compasses),
    missing: (Object.keys(lacks) as Flight['missing']).filter((key) => lacks[key]),
    flownParameters: Object.fromEntries(names.map((name) => [name, flown[name]])),
    sharedParameters,
  };
}

/** The first in priority that is within a degree of the best. */
function bestOf(compasses: FlightCompass[]): string | null {
  if (compasses.every(({ status }) => status === 'uncertain')) return null;
  const leftDeg = ({ changed, fitted, flown }: FlightCompass): number => (changed ? fitted : flown).headingDeg;
  const leastDeg = Math.min(...compasses.map(leftDeg));
  return compasses.find((compass) => leftDeg(compass) < leastDeg + LEAST_GAIN_DEG)?.source ?? null;
}
