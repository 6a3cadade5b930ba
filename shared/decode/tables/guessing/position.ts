import { TableBuilder } from '../../../math/series/table.ts';
import { median } from '../../../math/statistics/samples.ts';
import { type Fix, hasFix } from '../../../model/sink.ts';
import { courseErrorsDeg } from '../../units/direction.ts';
import { findLegs, type Leg } from '../../units/legs.ts';
import { fitSpeedsToLegs, type SpeedFit } from '../../units/speed.ts';
import { parseCoordinate } from '../layout/cells.ts';
import type { Column } from '../layout/survey.ts';
import type { Quantity } from '../mapping/quantities.ts';
import { clockReaders } from '../reading/clock.ts';
import { ECEF_POSITION } from '../reading/column-readers.ts';
import { fixReader, qualityReader } from '../reading/fix.ts';
import { spreadTimes } from '../reading/timed-rows.ts';
import { type Draft, known } from './draft.ts';

const EARTH_RADIUS_RANGE_M = [6.3e6, 6.4e6];
/** No vehicle is higher, so a larger height without a unit is in millimetres. */
const HIGHEST_M = 20_000;

export function guessPosition(draft: Draft): void {
  choosePosition(draft);
  if (draft.assignAll(['latitude', 'longitude'])) settleCoordinateUnit(draft);
  else if (!draft.assignAll(ECEF_POSITION) && isOnEarth(draft))
    draft.assignAll(ECEF_POSITION, ['bareX', 'bareY', 'bareZ']);
  const radius = medianSize(ECEF_POSITION.map((quantity) => draft.values(quantity)));
  draft.setUnit(draft.lackingUnit(...ECEF_POSITION), radius > 1e8 ? 'cm' : radius < 1e4 ? 'km' : 'm');
  if (!draft.has('latitude')) return;
  draft.assign('height', draft.numeric('height'));
  const inMillimetres = draft.mapped.get('latitude')?.unit === 'deg*1e7' || median(draft.values('height')) > HIGHEST_M;
  draft.setUnit(draft.lackingUnit('height'), inMillimetres ? 'mm' : 'm');
}

/** The median length of vectors, given by their components. */
export function medianSize(components: number[][]): number {
  return median(components[0].map((_, row) => Math.hypot(...components.map((values) => values[row]))));
}

function isOnEarth(draft: Draft): boolean {
  const radiusM = medianSize(
    (['bareX', 'bareY', 'bareZ'] as const).map((meaning) => draft.written(draft.numeric(meaning))),
  );
  return radiusM > EARTH_RADIUS_RANGE_M[0] && radiusM < EARTH_RADIUS_RANGE_M[1];
}

function settleCoordinateUnit(draft: Draft): void {
  const open = draft.lackingUnit('latitude', 'longitude');
  if (open.length === 0) return;
  const sizes = (quantity: Quantity): number[] =>
    known(
      (draft.columnOf(quantity)?.cells ?? []).map((cell) => Math.abs(parseCoordinate(cell, draft.survey.decimalComma))),
    ).filter(Boolean);
  const [latitudes, longitudes] = [sizes('latitude'), sizes('longitude')];
  const [latitude, longitude] = [median(latitudes), median(longitudes)];
  if (latitude > 9e8 || longitude > 1.8e9) draft.settle(open, 'semicircles', 'by their size');
  else if (latitude > 9000 || longitude > 18_000) draft.settle(open, 'deg*1e7', 'by their size');
  else if (latitude > 90 && latitude <= 180 && longitude <= 90 && !draft.isGiven('latitude', 'longitude')) {
    const [first, second] = [draft.columnOf('latitude'), draft.columnOf('longitude')];
    draft.drop('latitude', 'longitude');
    draft.assign('latitude', second);
    draft.assign('longitude', first);
    draft.settle(open, 'deg', 'and swapped, as no latitude is so large');
  } else if (latitude > 90 || longitude > 360) {
    const asNmea = [...latitudes, ...longitudes].every((value) => value % 100 < 60);
    draft.ask(open, asNmea ? ['ddmm', 'min'] : ['min', 'ddmm']);
  } else if (latitude <= Math.PI / 2 && longitude <= Math.PI) {
    // In degrees this is the open sea off West Africa, where only made-up drives near 0°, 0° take place.
    draft.ask(open, latitude + longitude > 0.1 ? ['rad', 'deg'] : ['deg', 'rad']);
  } else draft.setUnit(open, 'deg');
}

/** What a receiver says about its own solution. */
export function guessFixDetails(draft: Draft): void {
  for (const quantity of ['sigmaVelocity', 'sigmaPosition', 'satellites', 'hdop'] as const)
    draft.assign(quantity, draft.numeric(quantity));
  const sigmaCourse = draft.numeric('sigmaCourse');
  if (!draft.has('sigmaVelocity') && sigmaCourse?.unit) draft.assign('sigmaCourse', sigmaCourse);
  draft.setUnit(draft.lackingUnit('sigmaCourse'), 'deg');
  draft.setUnit(
    draft.lackingUnit('sigmaVelocity'),
    draft.mapped.get('speed')?.unit ?? draft.mapped.get('velocityEast')?.unit ?? 'm/s',
  );
  draft.setUnit(
    draft.lackingUnit('sigmaPosition'),
    draft.mapped.get('height')?.unit === 'mm' && median(draft.values('sigmaPosition')) > 100 ? 'mm' : 'm',
  );
  // NeoGPS, which alone writes thousandths of a knot, has its heights in centimetres.
  const height = draft.mapped.get('height');
  if (draft.mapped.get('speed')?.unit === 'milliknots' && height && !height.column.unit && !draft.isGiven('height'))
    height.unit = 'cm';
  draft.assign('quality', draft.candidates('quality')[0]);
  const quality = draft.mapped.get('quality');
  if (!quality || quality.unit) return;
  const { words, numeric } = quality.column;
  quality.unit = !numeric ? 'text' : /status status/.test(words) ? 'ros' : /quality/.test(words) ? 'gga' : 'fix-type';
  // Codes by which there is hardly ever a fix are some other codes.
  const hasFixes = (): boolean => median(draft.read(qualityReader(quality, draft.survey))) > 0;
  if (quality.unit === 'fix-type' && !hasFixes()) quality.unit = 'gga';
  if (!hasFixes()) draft.drop('quality');
}

/** The legs of the sampled rows, by which every other column is judged. */
export interface Yardstick {
  legs: Leg[];
  timeS: Float64Array;
  /** The sampled row of each of its places. */
  rows: number[];
}

export function measurePositions(draft: Draft): Yardstick {
  const readTime = clockReaders(draft.mapped, draft.survey, draft.settings).time;
  const readFix = fixReader('', draft.mapped, draft.survey);
  const places = new TableBuilder(['timeS', 'latDeg', 'lonDeg']);
  const rows: number[] = [];
  const timed = draft.survey.rows.map((cells, row) => ({ cells, row, timeS: readTime(cells) }));
  let last: Fix | undefined;
  for (const { cells, row, timeS } of draft.sharedTimes ? spreadTimes(timed, draft.sharedTimes) : timed) {
    const fix = readFix(cells);
    if (!fix || !hasFix(fix) || Number.isNaN(timeS + fix.latDeg)) continue;
    if (fix.latDeg === last?.latDeg && fix.lonDeg === last.lonDeg) continue;
    last = Object.assign(fix, { timeS });
    places.push(last);
    rows.push(row);
  }
  const table = places.toTable();
  return { legs: findLegs(table), timeS: table.timeS, rows };
}

export function fitSpeedColumn({ legs, timeS, rows }: Yardstick, stated: number[]): SpeedFit {
  return fitSpeedsToLegs(
    legs,
    timeS,
    rows.map((row) => stated[row]),
  );
}

export function courseColumnErrorsDeg({ legs, timeS, rows }: Yardstick, coursesDeg: number[]): number[] {
  return known(courseErrorsDeg(legs, timeS, (place) => coursesDeg[rows[place]]));
}

/** Of several pairs, such as the vehicle's and its remote control's, takes the one that moves at a stated speed. */
function choosePosition(draft: Draft): void {
  const [latitudes, longitudes] = (['latitude', 'longitude'] as const).map((part) => draft.numerics(part));
  if (latitudes.length < 2 || latitudes.length !== longitudes.length || draft.isGiven('latitude', 'longitude')) return;
  const use = (latitude: Column): void => {
    draft.drop('latitude', 'longitude');
    draft.assign('latitude', latitude);
    draft.assign('longitude', longitudes[latitudes.indexOf(latitude)]);
  };
  const speeds = draft.numerics('speed').map((column) => draft.written(column));
  const best = draft.bestOf(latitudes, 'the speed', (latitude) => {
    use(latitude);
    const yardstick = measurePositions(draft);
    return Math.min(...known(speeds.map((stated) => fitSpeedColumn(yardstick, stated).spread)));
  });
  use(best ?? latitudes[0]);
}
