import { azimuthDeg } from '../../../azimuth/azimuth.ts';
import { ecefToGeodetic, localAxes } from '../../../gnss/geodesy.ts';
import { dot } from '../../../math/rotations.ts';
import { RAD_PER_DEG } from '../../../math/series/angles.ts';
import { RTKLIB_QUALITIES } from '../../../model/rtklib-quality.ts';
import { blankFix, FIX_QUALITY, type Fix, isNowhere } from '../../../model/sink.ts';
import { positive } from '../../units/written-numbers.ts';
import { parseNumber } from '../layout/cells.ts';
import type { Survey } from '../layout/survey.ts';
import type { Quantity } from '../mapping/quantities.ts';
import {
  type CellReader,
  ECEF_POSITION,
  ECEF_VELOCITY,
  type MappedColumn,
  type MappedColumns,
  readerOf,
  readNothing,
  vectorReader,
} from './column-readers.ts';

const { none, estimated, single, differential, rtkFloat, rtkFixed } = FIX_QUALITY;

const QUALITY_CODES: Record<string, Record<number, number>> = {
  gga: [none, single, differential, single, rtkFixed, rtkFloat, estimated, estimated, single],
  'fix-type': [none, none, single, single, differential, rtkFloat, rtkFixed, single, estimated],
  ros: { [-2]: none, [-1]: none, 0: single, 1: differential, 2: differential },
  rtklib: RTKLIB_QUALITIES,
};
const QUALITY_WORDS: [RegExp, number][] = [
  [/^\s*(no|invalid|void)/i, none],
  [/float/i, rtkFloat],
  [/rtk|fixed/i, rtkFixed],
  [/dgps|dgnss|diff|sbas|waas/i, differential],
  [/estimated|dead|^\s*(e|dr)\s*$/i, estimated],
  [/single|[23]-?d|gps|sps|pps|auto|^\s*a\s*$/i, single],
];

const MOTION: Quantity[] = ['latitude', 'ecefX', 'speed', 'course', 'velocityEast', 'velocityX'];

export function hasFixColumns(mapped: MappedColumns): boolean {
  return MOTION.some((quantity) => mapped.has(quantity));
}

/** The reader gives a fix without its times, or undefined if the row has no GNSS data. */
export function fixReader(source: string, mapped: MappedColumns, survey: Survey): (cells: string[]) => Fix | undefined {
  const reader = (quantity: Quantity): CellReader => readerOf(quantity, mapped.get(quantity), survey);
  const readPosition = positionReader(mapped, survey);
  const readVelocity = velocityReader(mapped, survey);
  const readRest = vectorReader(
    ['sigmaVelocity', 'sigmaCourse', 'sigmaPosition', 'satellites', 'hdop', 'variation'],
    mapped,
    survey,
  );
  const [readSpeed, readCourse] = [reader('speed'), reader('course')];
  const readQuality = qualityReader(mapped.get('quality'), survey);
  const [hasSpeed, hasCourse] = [mapped.has('speed'), mapped.has('course')];
  const hasComponents = mapped.has('velocityEast') || mapped.has('velocityX');
  return (cells) => {
    const fix = blankFix(source);
    [fix.latDeg, fix.lonDeg, fix.heightM] = readPosition(cells);
    const nowhere = isNowhere(fix);
    if (nowhere) fix.latDeg = fix.lonDeg = fix.heightM = Number.NaN;
    const [veMps, vnMps, vuMps] = readVelocity(cells, fix);
    // Beside components, a speed column may well be the three-dimensional one.
    const speedMps = hasSpeed && (hasCourse || !hasComponents) ? readSpeed(cells) : Math.hypot(veMps, vnMps);
    fix.speedMps = speedMps >= 0 ? speedMps : Number.NaN;
    fix.courseDeg = hasCourse ? readCourse(cells) : speedMps > 0 ? azimuthDeg({ veMps, vnMps }) : Number.NaN;
    fix.vuMps = vuMps;
    if (nowhere && !(fix.speedMps > 0)) return { ...blankFix(source), latDeg: 0, lonDeg: 0, quality: none };
    if (Number.isNaN(fix.latDeg) && Number.isNaN(fix.speedMps) && Number.isNaN(fix.courseDeg)) return undefined;
    const [sigmaVelocityMps, sigmaCourseDeg, sigmaPositionM, satellites, hdop, variationDeg] = readRest(cells);
    fix.sigmaVelocityMps = positive(sigmaVelocityMps > 0 ? sigmaVelocityMps : sigmaCourseDeg * RAD_PER_DEG * speedMps);
    fix.sigmaPositionM = positive(sigmaPositionM);
    fix.satellites = satellites >= 0 ? satellites : Number.NaN;
    fix.hdop = positive(hdop);
    fix.variationDeg = Math.abs(variationDeg) <= 180 ? variationDeg : Number.NaN;
    fix.quality = readQuality(cells);
    return fix.quality === none ? { ...blankFix(source), quality: none, satellites: fix.satellites } : fix;
  };
}

function positionReader(mapped: MappedColumns, survey: Survey): (cells: string[]) => number[] {
  const geodetic = mapped.has('latitude');
  const read = vectorReader(geodetic ? ['latitude', 'longitude', 'height'] : ECEF_POSITION, mapped, survey);
  return (cells) => {
    const values = read(cells);
    if (Number.isNaN(values[0] + values[1])) return values.fill(Number.NaN);
    if (geodetic || (values[0] === 0 && values[1] === 0)) return values;
    const { latDeg, lonDeg, heightM } = ecefToGeodetic(values);
    return [latDeg, lonDeg, heightM];
  };
}

/** East, north and up. */
function velocityReader(mapped: MappedColumns, survey: Survey): (cells: string[], fix: Fix) => number[] {
  if (mapped.has('velocityX')) {
    const readEcef = vectorReader(ECEF_VELOCITY, mapped, survey);
    return (cells, { latDeg, lonDeg }) => {
      const [velocityMps, { east, north, up }] = [readEcef(cells), localAxes(latDeg, lonDeg)];
      return [dot(east, velocityMps), dot(north, velocityMps), dot(up, velocityMps)];
    };
  }
  const down = mapped.has('velocityDown');
  const read = vectorReader(['velocityEast', 'velocityNorth', down ? 'velocityDown' : 'velocityUp'], mapped, survey);
  return (cells) => {
    const velocityMps = read(cells);
    if (down) velocityMps[2] *= -1;
    return velocityMps;
  };
}

export function qualityReader(mapped: MappedColumn | undefined, survey: Survey): CellReader {
  if (!mapped) return readNothing;
  const { column, unit = 'text' } = mapped;
  return (cells) => {
    const cell = cells[column.index] ?? '';
    if (unit === 'text') return QUALITY_WORDS.find(([words]) => words.test(cell))?.[1] ?? Number.NaN;
    return QUALITY_CODES[unit][parseNumber(cell, survey.decimalComma)] ?? Number.NaN;
  };
}
