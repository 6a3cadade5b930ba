export interface WireField {
  name: string;
  /** As text, with its unit where the name has none. */
  value: string;
}

export interface Description {
  /** Such as `NMEA RMC` or `UBX NAV-PVT`. */
  name: string;
  /** Its checksum is wrong, or its end is missing. */
  damaged: boolean;
  fields: WireField[];
}

/** Leaves out empty values and those whose name is empty. Values beyond the names are numbered. */
export function namedValues(names: readonly string[], values: string[]): WireField[] {
  return values
    .map((value, i) => ({ name: names[i] ?? `field ${i + 1}`, value }))
    .filter(({ name, value }) => name !== '' && value !== '');
}
