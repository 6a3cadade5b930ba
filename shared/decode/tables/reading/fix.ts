import { azimuthDeg } from '../../../azimuth/azimuth.ts';
import { ecefToGeodetic, localAxes } from '../../../gnss/geodesy.ts';
import { apply } from '../../../math/rotations.ts';
import { RAD_PER_DEG } from '../../../math/series/angles.ts';
import { RTKLIB_QUALITIES } from '../../../model/rtklib-quality.ts';
import { blankFix, FIX_QUALITY, type Fix, isNowhere } from '../../../model/sink.ts';
import { positive } from '../../units/written-numbers.ts';
import { ECEF_POSITION, ECEF_VELOCITY, type Quantity } from '../mapping/quantities.ts';
import { type CellReader, type MappedTable, numberReader, readerOf, vectorReader } from './column-readers.ts';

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

const DETAILS: Quantity[] = ['sigmaVelocity', 'sigmaCourse', 'sigmaPosition', 'satellites', 'hdop', 'variation'];
const MOTION: Quantity[] = ['latitude', 'ecefX', 'speed', 'course', 'velocityEast', 'velocityX'];

export function hasFixColumns({ mapped }: MappedTable): boolean {
  return MOTION.some((quantity) => mapped.has(quantity));
}

/** The reader gives a fix without its times, or undefined if the row has no GNSS data. */
export function fixReader(source: string, table: MappedTable): (cells: string[]) => Fix | undefined {
  const { mapped } = table;
  const [readPosition, readVelocity] = [positionReader(table), velocityReader(table)];
  const [readSpeed, readCourse] = [readerOf('speed', table), readerOf('course', table)];
  const [readDetails, readQuality] = [vectorReader(DETAILS, table), qualityReader(table)];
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
    const [sigmaVelocityMps, sigmaCourseDeg, sigmaPositionM, satellites, hdop, variationDeg] = readDetails(cells);
    fix.sigmaVelocityMps = positive(sigmaVelocityMps > 0 ? sigmaVelocityMps : sigmaCourseDeg * RAD_PER_DEG * speedMps);
    fix.sigmaPositionM = positive(sigmaPositionM);
    fix.satellites = satellites >= 0 ? satellites : Number.NaN;
    fix.hdop = positive(hdop);
    fix.variationDeg = Math.abs(variationDeg) <= 180 ? variationDeg : Number.NaN;
    fix.quality = readQuality(cells);
    return fix.quality === none ? { ...blankFix(source), quality: none, satellites: fix.satellites } : fix;
  };
}

function positionReader(table: MappedTable): (cells: string[]) => number[] {
  const geodetic = table.mapped.has('latitude');
  const read = vectorReader(geodetic ? ['latitude', 'longitude', 'height'] : ECEF_POSITION, table);
  return (cells) => {
    const values = read(cells);
    if (Number.isNaN(values[0] + values[1])) return values.fill(Number.NaN);
    if (geodetic || (values[0] === 0 && values[1] === 0)) return values;
    const { latDeg, lonDeg, heightM } = ecefToGeodetic(values);
    return [latDeg, lonDeg, heightM];
  };
}

/** East, north and up. */
function velocityReader(table: MappedTable): (cells: string[], fix: Fix) => number[] {
  const [isEarthFixed, down] = [table.mapped.has('velocityX'), table.mapped.has('velocityDown')];
  const local: Quantity[] = ['velocityEast', 'velocityNorth', down ? 'velocityDown' : 'velocityUp'];
  const read = vectorReader(isEarthFixed ? ECEF_VELOCITY : local, table);
  return (cells, { latDeg, lonDeg }) => {
    const velocityMps = read(cells);
    if (!isEarthFixed) return down ? velocityMps.with(2, -velocityMps[2]) : velocityMps;
    const [east, north, up] = localAxes(latDeg, lonDeg);
    return apply([east, north, up], velocityMps);
  };
}

export function qualityReader({ mapped, survey }: MappedTable): CellReader {
  const { column, unit = 'text' } = mapped.get('quality') ?? {};
  const read = numberReader(column, survey);
  if (!column) return read;
  if (unit !== 'text') return (cells) => QUALITY_CODES[unit][read(cells)] ?? Number.NaN;
  return (cells) => QUALITY_WORDS.find(([words]) => words.test(cells[column.index] ?? ''))?.[1] ?? Number.NaN;
}
