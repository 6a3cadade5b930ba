import { TableBuilder } from '../../../math/series/table.ts';
import { median } from '../../../math/statistics/samples.ts';
import { type Fix, hasFix } from '../../../model/sink.ts';
import { courseErrorsDeg, fitCourseUnits } from '../../units/direction.ts';
import { findLegs, type Leg } from '../../units/legs.ts';
import { fitSpeedsToLegs, type SpeedFit } from '../../units/speed.ts';
import { parseCoordinate } from '../layout/cells.ts';
import type { Column } from '../layout/survey.ts';
import { ECEF_POSITION, type Quantity } from '../mapping/quantities.ts';
import { fixReader, qualityReader } from '../reading/fix.ts';
import { spreadTimes } from '../reading/timed-rows.ts';
import { type Draft, isWithin, known, lengthsOf } from './draft.ts';

const EARTH_RADIUS_RANGE_M = [6.3e6, 6.4e6];
/** No vehicle is higher, so a larger height without a unit is in millimetres. */
const HIGHEST_M = 20_000;
export const BARE = ['bareX', 'bareY', 'bareZ'] as const;

export function guessPosition(draft: Draft): void {
  choosePosition(draft);
  if (draft.assignAll(['latitude', 'longitude'])) settleCoordinateUnit(draft);
  else if (!draft.assignAll(ECEF_POSITION) && isWithin(EARTH_RADIUS_RANGE_M, bareSize(draft)))
    draft.assignAll(ECEF_POSITION, BARE);
  const radius = median(lengthsOf(ECEF_POSITION.map((quantity) => draft.values(quantity))));
  draft.assume(ECEF_POSITION, radius > 1e8 ? 'cm' : radius < 1e4 ? 'km' : 'm');
  if (!draft.has('latitude')) return;
  draft.take('height');
  const inMillimetres = draft.unitOf('latitude') === 'deg*1e7' || median(draft.values('height')) > HIGHEST_M;
  draft.assume(['height'], inMillimetres ? 'mm' : 'm');
}

/** The usual length of the vector whose headers are only x, y and z. */
export function bareSize(draft: Draft): number {
  return median(lengthsOf(BARE.map((meaning) => draft.written(meaning))));
}

function usePosition(draft: Draft, latitude: Column | undefined, longitude: Column | undefined): void {
  draft.drop('latitude', 'longitude');
  draft.assign('latitude', latitude);
  draft.assign('longitude', longitude);
}

function settleCoordinateUnit(draft: Draft): void {
  const open = draft.lackingUnit('latitude', 'longitude');
  if (open.length === 0) return;
  const sizes = (quantity: Quantity): number[] =>
    (draft.columnOf(quantity)?.cells ?? [])
      .map((cell) => Math.abs(parseCoordinate(cell, draft.survey.decimalComma)))
      .filter(Boolean);
  const [latitudes, longitudes] = [sizes('latitude'), sizes('longitude')];
  const [latitude, longitude] = [median(latitudes), median(longitudes)];
  if (latitude > 9e8 || longitude > 1.8e9) draft.settle(open, 'semicircles', 'by their size');
  else if (latitude > 9000 || longitude > 18_000) draft.settle(open, 'deg*1e7', 'by their size');
  else if (latitude > 90 && latitude <= 180 && longitude <= 90 && !draft.isGiven('latitude', 'longitude')) {
    usePosition(draft, draft.columnOf('longitude'), draft.columnOf('latitude'));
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
  draft.take('sigmaVelocity', 'sigmaPosition', 'satellites', 'hdop');
  if (!draft.has('sigmaVelocity') && draft.numeric('sigmaCourse')?.unit) draft.take('sigmaCourse');
  draft.assume(['sigmaCourse'], 'deg');
  draft.assume(['sigmaVelocity'], draft.unitOf('speed', 'velocityEast') ?? 'm/s');
  const inMillimetres = draft.unitOf('height') === 'mm' && median(draft.values('sigmaPosition')) > 100;
  draft.assume(['sigmaPosition'], inMillimetres ? 'mm' : 'm');
  // NeoGPS, which alone writes thousandths of a knot, has its heights in centimetres.
  const isBare = !draft.columnOf('height')?.unit && !draft.isGiven('height');
  if (draft.unitOf('speed') === 'milliknots' && isBare) draft.setUnit(['height'], 'cm');
  draft.assign('quality', draft.candidates('quality')[0]);
  const quality = draft.mapped.get('quality');
  if (!quality || quality.unit) return;
  const { words, numeric } = quality.column;
  quality.unit = !numeric ? 'text' : /status status/.test(words) ? 'ros' : /quality/.test(words) ? 'gga' : 'fix-type';
  // Codes by which there is hardly ever a fix are some other codes.
  const hasFixes = (): boolean => median(draft.read(qualityReader(draft))) > 0;
  if (quality.unit === 'fix-type' && !hasFixes()) quality.unit = 'gga';
  if (!hasFixes()) draft.drop('quality');
}

/** The legs of the sampled rows, by which every other column is judged. */
export interface Yardstick {
  legs: Leg[];
  /** The legs' own, each in the row at its middle. */
  coursesDeg: number[];
  fitSpeeds(stated: number[]): SpeedFit;
  fitCourses(stated: number[], units: string[]): ReturnType<typeof fitCourseUnits>;
  errorsDeg(coursesDeg: number[]): number[];
}

export function measurePositions(draft: Draft): Yardstick {
  const readFix = fixReader('', draft);
  const places = new TableBuilder(['timeS', 'latDeg', 'lonDeg']);
  const rows: number[] = [];
  const timed = draft.timesS().map((timeS, row) => ({ row, timeS }));
  let last: Fix | undefined;
  for (const { row, timeS } of draft.sharedTimes ? spreadTimes(timed, draft.sharedTimes) : timed) {
    const fix = readFix(draft.survey.rows[row]);
    if (!fix || !hasFix(fix) || Number.isNaN(timeS + fix.latDeg)) continue;
    if (fix.latDeg === last?.latDeg && fix.lonDeg === last.lonDeg) continue;
    last = Object.assign(fix, { timeS });
    places.push(last);
    rows.push(row);
  }
  const table = places.toTable();
  const [legs, { timeS }] = [findLegs(table), table];
  const coursesDeg = timed.map(() => Number.NaN);
  for (const { from, to, azimuthDeg } of legs) coursesDeg[rows[(from + to) >> 1]] = azimuthDeg;
  const atPlaces = (values: number[]): number[] => rows.map((row) => values[row]);
  return {
    legs,
    coursesDeg,
    fitSpeeds: (stated) => fitSpeedsToLegs(legs, timeS, atPlaces(stated)),
    fitCourses: (stated, units) => fitCourseUnits(units, legs, timeS, atPlaces(stated)),
    errorsDeg: (stated) => known(courseErrorsDeg(legs, timeS, (place) => stated[rows[place]])),
  };
}

/** Of several pairs, such as the vehicle's and its remote control's, takes the one that moves at a stated speed. */
function choosePosition(draft: Draft): void {
  const [latitudes, longitudes] = (['latitude', 'longitude'] as const).map((part) => draft.numerics(part));
  if (latitudes.length < 2 || latitudes.length !== longitudes.length || draft.isGiven('latitude', 'longitude')) return;
  const use = (latitude: Column): void => usePosition(draft, latitude, longitudes[latitudes.indexOf(latitude)]);
  const speeds = draft.numerics('speed').map((column) => draft.written(column));
  const best = draft.bestOf(latitudes, 'the speed', (latitude) => {
    use(latitude);
    return Math.min(...known(speeds.map(measurePositions(draft).fitSpeeds).map(({ spread }) => spread)));
  });
  use(best ?? latitudes[0]);
}
