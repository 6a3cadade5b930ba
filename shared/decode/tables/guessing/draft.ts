import type { Meaning } from '../layout/header-rules.ts';
import { headerWords } from '../layout/header-words.ts';
import type { Column, Survey } from '../layout/survey.ts';
import type { MappingQuestion, TableMapping } from '../mapping/mapping.ts';
import { QUANTITIES, QUANTITY_NAMES, type Quantity } from '../mapping/quantities.ts';
import { type Clock, clockReader } from '../reading/clock.ts';
import { type MappedTable, numberReader, readerOf } from '../reading/column-readers.ts';
import type { SharedTimes } from '../reading/table-plan.ts';

const CLEARLY_BETTER = 0.75;

/** A mapping while it is being guessed. What the user gave is never changed. */
export class Draft {
  readonly survey: Survey;
  readonly mapped: MappedTable['mapped'] = new Map();
  readonly settings: Omit<TableMapping, 'columns'>;
  readonly notes: string[] = [];
  readonly questions: MappingQuestion[] = [];
  /** The columns that the user named and the table does not have. */
  readonly missing: string[] = [];
  sharedTimes: SharedTimes | undefined;
  /** The question about the heading's sense, which a track in another file may yet settle. */
  senseQuestion: MappingQuestion | undefined;
  /** The question about its north, which is worth putting only if it agrees with the course in another file. */
  northQuestion: MappingQuestion | undefined;
  private readonly statedUnits = new Set<Quantity>();
  private readonly given = new Set<Quantity>();

  constructor(survey: Survey, { columns = {}, ...settings }: TableMapping) {
    this.survey = survey;
    this.settings = settings;
    for (const quantity of QUANTITY_NAMES) {
      const choice = columns[quantity];
      if (choice === undefined) continue;
      const column = choice && findColumn(survey, choice.column);
      if (column) this.mapped.set(quantity, { column, unit: choice.unit ?? statedUnit(quantity, column) });
      if (column && choice.unit) this.statedUnits.add(quantity);
      if (choice && !column) this.missing.push(choice.column);
      else this.given.add(quantity);
    }
  }

  has(...quantities: Quantity[]): boolean {
    return quantities.some((quantity) => this.mapped.has(quantity));
  }

  isGiven(...quantities: Quantity[]): boolean {
    return quantities.some((quantity) => this.given.has(quantity));
  }

  hasGivenUnit(...quantities: Quantity[]): boolean {
    return quantities.some((quantity) => this.statedUnits.has(quantity));
  }

  hasHeader(words: RegExp): boolean {
    return this.survey.columns.some((column) => words.test(column.words));
  }

  /** The unused columns that hold something, the plainest header first. */
  candidates(meaning: Meaning): Column[] {
    const used = new Set([...this.mapped.values()].map(({ column }) => column));
    return this.survey.columns
      .filter((column) => column.meaning === meaning && column.cells.length > 0 && !used.has(column))
      .sort((a, b) => obscurity(a) - obscurity(b));
  }

  numerics(meaning: Meaning): Column[] {
    return this.candidates(meaning).filter((column) => column.numeric);
  }

  numeric(meaning: Meaning): Column | undefined {
    return this.numerics(meaning)[0];
  }

  /** The names propose an order. A later column wins, aloud, if it follows the witness clearly better. NaN is worst. */
  bestOf(columns: Column[], witness: string, misfitOf: (column: Column) => number): Column | undefined {
    if (columns.length < 2) return columns[0];
    const misfits = columns.map(misfitOf).map((misfit) => (Number.isNaN(misfit) ? Number.POSITIVE_INFINITY : misfit));
    const best = columns[misfits.findIndex((misfit) => !(Math.min(...misfits) < CLEARLY_BETTER * misfit))];
    if (best !== columns[0])
      this.notes.push(`"${best.name}" follows ${witness} better than "${columns[0].name}", and is read instead.`);
    return best;
  }

  /** Returns whether the quantity was still open. */
  assign(quantity: Quantity, column: Column | undefined, unit?: string): boolean {
    if (!column || this.mapped.has(quantity) || this.given.has(quantity)) return false;
    this.mapped.set(quantity, { column, unit: unit ?? statedUnit(quantity, column) });
    return true;
  }

  /** Maps each to the plainest column of its own meaning. */
  take(...quantities: Quantity[]): void {
    for (const quantity of quantities) this.assign(quantity, this.numeric(quantity));
  }

  /** Maps the parts of a vector, all or none. */
  assignAll(quantities: readonly Quantity[], meanings: readonly Meaning[] = quantities): boolean {
    const columns = meanings.map((meaning) => this.numeric(meaning));
    if (!quantities.every((quantity, i) => this.has(quantity) || (columns[i] && !this.isGiven(quantity)))) return false;
    for (const [i, quantity] of quantities.entries()) this.assign(quantity, columns[i]);
    return true;
  }

  drop(...quantities: Quantity[]): void {
    for (const quantity of quantities) if (!this.given.has(quantity)) this.mapped.delete(quantity);
  }

  /** Keeps quantities from being guessed. */
  turnOff(...quantities: Quantity[]): void {
    for (const quantity of quantities) this.given.add(quantity);
  }

  /** Those that are mapped and have no unit yet. */
  lackingUnit(...quantities: Quantity[]): Quantity[] {
    return quantities.filter((quantity) => this.has(quantity) && !this.unitOf(quantity));
  }

  /** The first that any of them has. */
  unitOf(...quantities: Quantity[]): string | undefined {
    return quantities.map((quantity) => this.mapped.get(quantity)?.unit).find(Boolean);
  }

  setUnit(quantities: Quantity[], unit: string | undefined): void {
    for (const mapped of quantities.map((quantity) => this.mapped.get(quantity))) if (mapped) mapped.unit = unit;
  }

  /** For those that have no unit yet. */
  assume(quantities: readonly Quantity[], unit: string | undefined): void {
    this.setUnit(this.lackingUnit(...quantities), unit);
  }

  /** Sets a unit that the values settle, and says why. */
  settle(quantities: Quantity[], unit: string, reason: string): void {
    this.setUnit(quantities, unit);
    this.notes.push(`${this.namesOf(quantities)}: ${unit}, ${reason}.`);
  }

  /** Assumes the first of the units, and asks. */
  ask(quantities: Quantity[], units: string[], doubt = ''): void {
    this.setUnit(quantities, units[0]);
    const columnsIn = (unit: string): TableMapping['columns'] =>
      Object.fromEntries(quantities.map((name) => [name, { column: this.nameOf(name), unit }]));
    const answers = units.map((unit) => ({ label: unit, mapping: { columns: columnsIn(unit) } }));
    this.questions.push({ question: `What is the unit of ${this.namesOf(quantities)}? ${doubt}`.trim(), answers });
  }

  /** The open question about a quantity's column or unit. */
  questionAbout(quantity: Quantity): MappingQuestion | undefined {
    return this.questions.findLast(({ answers }) => answers[0].mapping.columns?.[quantity]);
  }

  /** One quantity of each sampled row, as it reads in the given unit or else in its own. */
  values(quantity: Quantity, unit?: string): number[] {
    return this.read(readerOf(quantity, this, unit));
  }

  /** The numbers as they are written, in a column or in the plainest unused one of a meaning. */
  written(column: Column | Meaning | undefined): number[] {
    return this.read(numberReader(typeof column === 'string' ? this.numeric(column) : column, this.survey));
  }

  timesS(clock: Clock = 'time', settings = this.settings): number[] {
    return this.read(clockReader(clock, this, settings));
  }

  read<Value>(reader: (cells: string[]) => Value): Value[] {
    return this.survey.rows.map((cells) => reader(cells));
  }

  columnOf(quantity: Quantity): Column | undefined {
    return this.mapped.get(quantity)?.column;
  }

  nameOf(quantity: Quantity): string {
    return this.columnOf(quantity)?.name ?? '';
  }

  namesOf(quantities: readonly Quantity[]): string {
    return quantities.map((quantity) => `"${this.nameOf(quantity)}"`).join(', ');
  }
}

function findColumn({ columns }: Survey, name: string): Column | undefined {
  const { words, unit } = headerWords(name);
  return (
    columns.find((column) => column.name === name) ??
    (/^#\d+$/.test(name) ? columns[Number(name.slice(1)) - 1] : undefined) ??
    columns.find((column) => words !== '' && column.words === words && (!unit || column.unit === unit))
  );
}

function statedUnit(quantity: Quantity, { unit }: Column): string | undefined {
  const units: readonly string[] = QUANTITIES[quantity].units;
  if (unit === 'ms' && units.includes('m/s')) return 'm/s';
  return unit !== undefined && units.includes(unit) ? unit : undefined;
}

function obscurity({ words, meaning }: Column): number {
  // A course is best from true north, and a heading is best as the magnetometer has it.
  const otherNorth = (meaning === 'course' ? /\bmag/ : /\btrue\b/).test(words);
  const secondChoice = otherNorth || /\b(raw|uncal\w*|3 d|obd|can|yaw)\b/.test(words) ? 10 : 0;
  return secondChoice + words.split(' ').filter((word) => !/^(gps|gnss|ground|horizontal|2|d)$/.test(word)).length;
}

export function known(values: number[]): number[] {
  return values.filter((value) => !Number.isNaN(value));
}

/** Of vectors, given by their components. */
export function lengthsOf(components: number[][]): number[] {
  return components[0].map((_, row) => Math.hypot(...components.map((values) => values[row])));
}

export const isWithin = ([least, most]: number[], value: number): boolean => value > least && value < most;

export function largestSize(values: number[]): number {
  return values.reduce((largest, value) => Math.max(largest, Math.abs(value) || 0), 0);
}
