import { type AttitudeTable, attitudeTable } from '../../analysis/flight/attitude-table.ts';
import { attitudeOf } from '../../analysis/flight/fit-flight.ts';
import { type AnalysisSettings, analysisSettings } from '../../analysis/types/settings.ts';
import { chooseHeading, compassHeadingsDeg } from '../../compass/heading.ts';
import { trackByMethod } from '../../drive/track-by-method.ts';
import { angleSeries, ratesAt } from '../../math/series/angle-series.ts';
import { DEG_PER_RAD } from '../../math/series/angles.ts';
import { LatestResult } from '../../math/series/latest-result.ts';
import { usualIntervalS } from '../../math/series/sampling.ts';
import { hasKnownValue } from '../../math/series/table.ts';
import { quantile, thinned } from '../../math/statistics/samples.ts';
import type { Compass, CompassTable } from '../../model/compass.ts';
import { allCompasses, type Drive } from '../../model/drive.ts';
import { FIX_QUALITY } from '../../model/sink.ts';
import { ROW_METHODS, type Track } from '../../model/track.ts';
import { canGiveAttitude } from '../../reference/attitude/attitude.ts';
import { UserError } from '../../text/user-error.ts';
import { heldHeadings } from '../answer/aided-heading.ts';
import { noAttitudeText } from '../wording/flight.ts';
import { type Optional, present } from '../wording/sentences.ts';
import { axisAround, bearingAxis, extentOf, lineOverTime } from './chart-source.ts';
import type { Axis, ChartDefinition, ColourRole, LineSeries } from './plotting/chart-definition.ts';

const MOST_VALUES_EXAMINED = 20_000;
const SHORTEST_TURN_REACH_S = 0.5;
const FIX_TYPES = Object.keys(FIX_QUALITY).map((name) => name.replace('rtkF', 'RTK f'));
const LINE_COLOURS: ColourRole[] = ['azimuth', 'heading', 'prediction'];

const latestHeld = new LatestResult<ReturnType<typeof heldHeadings>>();

type Line = { label?: string; timeS: Float64Array; values: Float64Array };

/** A quantity over time that the user can add to the timeline. Its title names it. */
export interface Channel {
  title: string;
  unit?: string;
  /** What the whole numbers stand for. */
  names?: readonly string[];
  isBearing?: boolean;
  /** Whether the lines depend on more settings than the method. */
  followsSettings?: boolean;
  lines(settings: AnalysisSettings): Line[];
}

/** Those that this drive has data for. Nothing is computed until a channel's lines are asked for. */
export function channelsOf(drive: Drive): Channel[] {
  const { reception, compass } = drive;
  const tracks = Object.values(drive.tracks);
  const ofTrack =
    (valuesOf: (track: Track) => Float64Array): Channel['lines'] =>
    ({ method }) => {
      const { track } = trackByMethod(drive, method);
      return [{ timeS: track.timeS, values: valuesOf(track) }];
    };
  const column = (name: 'satellites' | 'quality' | 'sigmaAzimuthDeg', look: Omit<Channel, 'lines'>): Channel | false =>
    tracks.some((track) => hasKnownValue(track[name])) && { ...look, lines: ofTrack((track) => track[name]) };
  const received = (name: 'hdop' | 'cn0DbHz', look: Omit<Channel, 'lines'>): Optional<Channel> =>
    reception &&
    hasKnownValue(reception[name]) && { ...look, lines: () => [{ timeS: reception.timeS, values: reception[name] }] };
  const paired = compass && drive.alignment !== 'none' ? compass : null;
  const field = paired && hasKnownValue(paired.samples.fieldX) ? paired : null;
  const gyros =
    drive.inertial?.filter(({ alignment, samples }) => alignment !== 'none' && hasKnownValue(samples.rateZ)) ?? [];
  return present<Channel>([
    column('satellites', { title: 'Satellites' }),
    received('hdop', { title: 'HDOP' }),
    column('quality', { title: 'Fix type', names: FIX_TYPES }),
    received('cn0DbHz', { title: 'C/N₀', unit: 'dB-Hz' }),
    column('sigmaAzimuthDeg', { title: 'Azimuth sigma', unit: '°' }),
    drive.tracks.best && { title: 'Velocity source', names: ROW_METHODS, lines: ofTrack((track) => track.method) },
    tracks.length > 0 && { title: 'Turn rate', unit: '°/s', lines: ofTrack(turnRatesDegps) },
    field && {
      title: 'Field strength',
      unit: field.source.fieldUnit === 'uT' ? 'µT' : 'counts',
      lines: () => [strengthOf(field.samples)],
    },
    field &&
      hasKnownValue(field.samples.downZ) && { title: 'Field dip', unit: '°', lines: () => [dipOf(field.samples)] },
    ...gyros.map(({ source, samples }) => ({
      title: gyros.length > 1 ? `Gyro of ${source.name}` : 'Gyro',
      unit: source.rateUnit === 'deg/s' ? '°/s' : 'as logged',
      lines: () =>
        (['X', 'Y', 'Z'] as const).map((label) => ({ label, timeS: samples.timeS, values: samples[`rate${label}`] })),
    })),
    ...(paired ? allCompasses(drive) : []).map((each) => ({
      title: `Heading of ${each.source.name}`,
      unit: '°',
      isBearing: true,
      lines: () => [headingsOf(each)],
    })),
    ...(tracks.length > 0 && (paired || gyros.length > 0) ? aidedChannels(drive) : []),
    ...(tracks.length > 0 && drive.inertial?.some(canGiveAttitude) ? attitudeChannels(drive) : []),
  ]);
}

function aidedChannels(drive: Drive): Channel[] {
  const linesOf =
    (column: 'headingDeg' | 'sigmaHeadingDeg') =>
    (settings: AnalysisSettings): Line[] => {
      const held = latestHeld.of(drive, [JSON.stringify(settings)], () => heldHeadings(drive, settings));
      return [{ timeS: held.timeS, values: held[column] }];
    };
  return [
    { title: 'Aided heading', unit: '°', isBearing: true, followsSettings: true, lines: linesOf('headingDeg') },
    { title: 'Sigma of the aided heading', unit: '°', followsSettings: true, lines: linesOf('sigmaHeadingDeg') },
  ];
}

function attitudeChannels(drive: Drive): Channel[] {
  const linesOf =
    (columns: Record<string, keyof AttitudeTable>) =>
    ({ method, axes }: AnalysisSettings): Line[] => {
      const { track } = trackByMethod(drive, method);
      const { summary, attitude } = attitudeOf(drive, track, axes);
      if (!attitude) throw new UserError(noAttitudeText(summary));
      const table = attitudeTable(drive, attitude, track.timeS);
      return Object.entries(columns).map(([label, name]) => ({ label, timeS: track.timeS, values: table[name] }));
    };
  const yaws = { Attitude: 'yawDeg', Autopilot: 'autopilotYawDeg' } as const;
  return [
    { title: 'Yaw', unit: '°', isBearing: true, lines: linesOf(yaws) },
    { title: 'Yaw sigma', unit: '°', lines: linesOf({ '': 'yawSigmaDeg' }) },
    { title: 'Roll and pitch', unit: '°', lines: linesOf({ Roll: 'rollDeg', Pitch: 'pitchDeg' }) },
  ];
}

/** Without its time axis, which it takes from the charts above it. */
export function channelChart(channel: Channel, settings: AnalysisSettings): Omit<ChartDefinition, 'x'> {
  const series = channel
    .lines(settings)
    .filter(({ values }) => hasKnownValue(values))
    .map((line, i): LineSeries => {
      const drawn = lineOverTime(line, line.values, line.label ?? '', LINE_COLOURS[i]);
      return channel.isBearing ? { ...drawn, wrapsFromDeg: 0 } : drawn;
    });
  return { title: channel.title, caption: `${channel.title} over time.`, y: axisFor(channel, series), series };
}

function axisFor({ unit: label = '', names, isBearing }: Channel, series: LineSeries[]): Axis {
  if (isBearing) return bearingAxis(label);
  const ends = series.flatMap(({ y }) => {
    const { min, max } = extentOf(y);
    if (names) return [min, max];
    // One wild value must not flatten the rest, but a spike is what the user looks for.
    const [low, high] = [0.01, 0.99].map((share) => quantile(thinned(y, MOST_VALUES_EXAMINED), share));
    const reach = 3 * (high - low) || Number.POSITIVE_INFINITY;
    return [Math.max(min, low - reach), Math.min(max, high + reach)];
  });
  const { min, max } = ends.length > 0 ? extentOf(ends) : { min: 0, max: 1 };
  if (names) return { label, scale: 'category', categories: [...names], min: min - 0.5, max: max + 0.5 };
  return axisAround(label, [min, max], (span) => span / 12 || 1);
}

function turnRatesDegps({ timeS, azimuthDeg }: Track): Float64Array {
  return ratesAt(angleSeries(timeS, azimuthDeg), timeS, 0, Math.max(SHORTEST_TURN_REACH_S, usualIntervalS(timeS)));
}

function headingsOf(compass: Compass): Line {
  const { samples } = compass;
  return { timeS: samples.timeS, values: compassHeadingsDeg(samples, chooseHeading(compass, analysisSettings())) };
}

function strengthOf({ timeS, fieldX, fieldY, fieldZ }: CompassTable): Line {
  return { timeS, values: fieldX.map((x, i) => Math.sqrt(x * x + fieldY[i] ** 2 + (fieldZ[i] || 0) ** 2)) };
}

/** Below the level plane. */
function dipOf(samples: CompassTable): Line {
  const { timeS, fieldX, fieldY, fieldZ, downX, downY, downZ } = samples;
  const sines = strengthOf(samples).values.map(
    (strength, i) => (fieldX[i] * downX[i] + fieldY[i] * downY[i] + fieldZ[i] * downZ[i]) / strength,
  );
  return { timeS, values: sines.map((sine) => Math.asin(sine) * DEG_PER_RAD) };
}
