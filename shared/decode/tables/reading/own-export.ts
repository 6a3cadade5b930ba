import type { SignedAxis } from '../../../model/sink.ts';
import { parseNumber } from '../layout/cells.ts';
import type { Column, Survey } from '../layout/survey.ts';
import type { TableMapping } from '../mapping/mapping.ts';
import { FIELD, GRAVITY, QUANTITY_NAMES, type Quantity } from '../mapping/quantities.ts';

/** The per-epoch CSV's measured columns. The others are derived from these, and are not read. */
const MEASURED: [Quantity, header: string, unit?: string][] = [
  ['time', 'elapsed_s', 's'],
  ['time', 'utc'],
  ['latitude', 'lat_deg'],
  ['longitude', 'lon_deg'],
  ['height', 'height_m'],
  ['velocityUp', 'vu_mps'],
  ['speed', 'speed_mps'],
  ['course', 'azimuth_deg'],
  ['sigmaVelocity', 'sigma_velocity_mps'],
  ['sigmaPosition', 'sigma_position_m'],
  ['satellites', 'satellites'],
  ['quality', 'fix_quality', 'text'],
  ['heading', 'compass_magnetic_deg'],
  ['heading', 'compass_true_deg'],
  ['variation', 'variation_deg'],
  ...[...'xyz'].flatMap((axis, i): [Quantity, string, string][] => [
    [FIELD[i], `field_${axis}_ut`, 'uT'],
    [FIELD[i], `field_${axis}_counts`, 'counts'],
    [GRAVITY[i], `down_${axis}`, 'down'],
  ]),
];

export function ownColumn(survey: Survey, header: string): Column | undefined {
  return survey.columns.find(({ name }) => name.toLowerCase() === header);
}

const firstCell = (survey: Survey, header: string): string => ownColumn(survey, header)?.cells[0] ?? '';

export function isOwnExport(survey: Survey): boolean {
  return ['sigma_velocity_mps', 'azimuth_deg', 'simulated'].every((header) => ownColumn(survey, header));
}

/** The export has a column for it, and the simulator's true trajectory names its source. */
export function saysSimulated(survey: Survey): boolean {
  return /^\s*(1|true)/i.test(firstCell(survey, 'simulated')) || firstCell(survey, 'source') === 'simulated';
}

export function ownExportMapping(survey: Survey): TableMapping {
  const columns: TableMapping['columns'] = Object.fromEntries(QUANTITY_NAMES.map((quantity) => [quantity, null]));
  for (const [quantity, header, unit] of MEASURED) {
    const column = ownColumn(survey, header);
    if (column?.cells.length) columns[quantity] = { column: column.name, unit };
  }
  const [forward, down] = ['axis_forward', 'axis_down'].map((header) => {
    const match = /^(plus|minus)_([xyz])$/.exec(firstCell(survey, header).trim());
    return match && (`${match[1] === 'plus' ? '+' : '-'}${match[2]}` as SignedAxis);
  });
  return { columns, ...(forward && down && { axes: { forward, down } }) };
}

/** What an export says beside its samples. A faster compass's sigma could not be found again from one row an epoch. */
export function ownExportSettings(survey: Survey): { declinationDeg?: number; sigmaMagDeg?: number } {
  const headers = Object.entries({ declinationDeg: 'declination_deg', sigmaMagDeg: 'sigma_mag_deg' });
  const stated = headers.map(
    ([key, name]) => [key, parseNumber(firstCell(survey, name), survey.decimalComma)] as const,
  );
  return Object.fromEntries(stated.filter(([, value]) => Math.abs(value) <= 180));
}
