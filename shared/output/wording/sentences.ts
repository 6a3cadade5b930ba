/** A part that a condition may leave out. */
export type Optional<Part> = Part | false | '' | null | undefined;

export function present<Part>(parts: Optional<Part>[]): Part[] {
  return parts.filter((part): part is Part => Boolean(part));
}

export function joined(separator: string, ...parts: Optional<string>[]): string {
  return present(parts).join(separator);
}

export function sentences(...parts: Optional<string>[]): string {
  return joined(' ', ...parts);
}
