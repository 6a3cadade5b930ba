/** One value for each epoch. `name` carries the unit. What is unknown is null. */
export interface Column {
  name: string;
  at(row: number): number | string | null;
}

/** Fine enough that reading an export back moves no figure that is printed. */
export const DECIMALS = { coordinate: 9, length: 4, speed: 6, angle: 5, time: 3, unitVector: 7 };

export function rounded(value: number, decimals: number): number | null {
  const scale = 10 ** decimals;
  return Number.isFinite(value) ? Math.round(value * scale) / scale : null;
}

export function numberColumn(name: string, values: Float64Array, decimals: number): Column {
  return { name, at: (row) => rounded(values[row], decimals) };
}

/** Rounding must not turn 359.999999° into 360°. */
export function directionColumn(name: string, anglesDeg: Float64Array): Column {
  const { at } = numberColumn(name, anglesDeg, DECIMALS.angle);
  return { name, at: (row) => (at(row) === 360 ? 0 : at(row)) };
}

export function constantColumn(name: string, value: number | string | null): Column {
  return { name, at: () => value };
}
