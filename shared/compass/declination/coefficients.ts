import { UserError } from '../../text/user-error.ts';

/** NOAA's high-resolution model is a hundred times as long as this allows, and changes the declination by little. */
export const LONGEST_COEFFICIENT_FILE = 20_000;
const LEAST_DEGREE = 12;
const COLUMNS = ['main_field_coeff_g', 'main_field_coeff_h', 'secular_var_coeff_g', 'secular_var_coeff_h'] as const;

/** The Gauss coefficients in nT and nT a year, at index n(n + 1)/2 + m, under the names that `geomagnetism` gives them. */
export type Coefficients = { name: string; epoch: number; n_max: number } & Record<(typeof COLUMNS)[number], number[]>;

/** Reads NOAA's WMM.COF: a line of epoch, name and date, lines of n, m, g, h and their rates, and lines of nines. */
export function readCoefficients(text: string, origin: string): Coefficients {
  const refuse = (cause: string): never => {
    throw new UserError(
      `${origin} is not a World Magnetic Model: ${cause}. Use the file WMM.COF as NOAA publishes it.`,
    );
  };
  if (text.length > LONGEST_COEFFICIENT_FILE) refuse('it is too long');
  const [[epochText, name], ...lines] = text
    .trim()
    .split(/\s*[\r\n]\s*/)
    .map((line) => line.split(/\s+/));
  const epoch = Number(epochText);
  if (!(epoch >= 1900 && epoch < 2200 && name)) refuse('its first line gives no epoch and name');
  const end = lines.findIndex(([first]) => /^9{10}/.test(first));
  if (end < 0) refuse('it is cut short before its closing line of nines');
  const rows = lines.slice(0, end).map((line) => line.map(Number));
  const faulty = rows.findIndex(
    (row, i) => row.length !== 6 || !row.every(Number.isFinite) || (row[0] * (row[0] + 1)) / 2 + row[1] !== i + 1,
  );
  if (faulty >= 0) refuse(`row ${faulty + 1} of its coefficients is damaged or out of order`);
  const [degree = 0, order] = rows.at(-1) ?? [];
  if (degree < LEAST_DEGREE || order !== degree) refuse(`its coefficients do not reach degree ${LEAST_DEGREE}`);
  const columns = COLUMNS.map((column, c) => [column, [0, ...rows.map((row) => row[c + 2])]]);
  return { name: name.replace('-', ''), epoch, n_max: degree, ...Object.fromEntries(columns) };
}
