import { wrap360Deg } from '../../../math/series/angles.ts';
import { blankCompassSample, type CompassSample, type CompassSource, type RecordSink } from '../../../model/sink.ts';
import { MAGNETIC_HEADING_ONLY } from './compass-sentence.ts';
import { asDegrees, findField, findHeading, type LabelledNumber, labelledNumbers } from './plain-line.ts';

/** Printable ASCII, with the degree and micro signs as UTF-8 or Latin-1. */
const CLEAN_TEXT = /^[\t -~Â°µ]*$/;
const UNRECOGNISED = 'unrecognised text';

interface Reading {
  hostS: number;
  bytes: number;
  headingDeg: number;
  field: LabelledNumber[] | undefined;
  /** How many numbers a line without words has; zero if it has words. */
  bareCount: number;
}

/** Reads what an Arduino sketch prints: a number, `Heading: 123.4`, `x,y,z`, or several labelled values. */
export class PlainTextReader {
  private readonly sink: RecordSink;
  private readonly headingField: number | undefined;
  private readonly source: CompassSource;
  /** Bare numbers also occur in noise and in half a line, so their form must come twice in a row to count. */
  private unconfirmed: Reading | undefined;
  private confirmedCount = 0;
  private latestField: LabelledNumber[] | undefined;
  private hasHeadings = false;
  private previousLine = '';
  private lines = 0;

  /** `headingField` counts the numbers on a line from zero. */
  constructor(sink: RecordSink, label: string, headingField: number | undefined) {
    this.sink = sink;
    this.headingField = headingField;
    this.source = { ...MAGNETIC_HEADING_ONLY, name: `plain text${label}` };
  }

  read(line: string, hostS: number, terminated: boolean): void {
    this.lines++;
    const reading = CLEAN_TEXT.test(line) ? this.interpret(line, hostS) : undefined;
    const earlier = this.unconfirmed;
    this.unconfirmed = undefined;
    if (earlier && earlier.bareCount === reading?.bareCount) {
      this.confirmedCount = earlier.bareCount;
      this.emit(earlier);
    } else if (earlier) this.sink.skipped(UNRECOGNISED, earlier.bytes);

    if (!reading) this.sink.skipped(CLEAN_TEXT.test(line) ? UNRECOGNISED : 'unrecognised bytes', line.length);
    else if (!terminated && this.isCutShort(line)) this.sink.skipped('cut short', line.length);
    else if (reading.bareCount === 0 || reading.bareCount === this.confirmedCount) this.emit(reading);
    else this.unconfirmed = reading;
    this.previousLine = line;
  }

  finish(): void {
    if (this.unconfirmed && this.lines === 1 && this.sink.compassSamples === 0) this.emit(this.unconfirmed);
    else if (this.unconfirmed) this.sink.skipped(UNRECOGNISED, this.unconfirmed.bytes);
    this.unconfirmed = undefined;
  }

  /** A last line with no line end is whole if it ends as the one before did, or has as many characters. */
  private isCutShort(line: string): boolean {
    const ending = (text: string): string | undefined => /\.\d+\D*$/.exec(text)?.[0].replace(/\d/g, '0');
    const expected = ending(this.previousLine);
    return expected ? ending(line) !== expected : line.length < this.previousLine.length;
  }

  private interpret(line: string, hostS: number): Reading | undefined {
    const numbers = labelledNumbers(line);
    const heading = this.headingField === undefined ? findHeading(numbers) : numbers[this.headingField];
    const found = findField(numbers);
    const field = heading && found?.includes(heading) ? undefined : found;
    const headingDeg = heading ? asDegrees(heading) : Number.NaN;
    const isBare = numbers.every(({ label }) => label === '');
    // Words after a bare number make it a banner, such as "9600 baud".
    if (isBare && /[a-df-z]/i.test(line) && numbers.every(({ unit }) => unit === '')) return undefined;
    if (Math.abs(headingDeg) > 360 || (!heading && !field)) return undefined;
    return { hostS, bytes: line.length, headingDeg, field, bareCount: isBare ? numbers.length : 0 };
  }

  /** A sketch that prints the field and the heading on separate lines gives one sample per pair. */
  private emit({ hostS, headingDeg, field }: Reading): void {
    this.sink.read(Number.isNaN(headingDeg) ? 'Text field' : 'Text heading');
    this.latestField = field ?? this.latestField;
    if (Number.isNaN(headingDeg) && this.hasHeadings) return;
    this.hasHeadings = !Number.isNaN(headingDeg);
    const sample: CompassSample = blankCompassSample(this.source, hostS);
    sample.headingDeg = wrap360Deg(headingDeg);
    if (this.latestField) {
      [sample.fieldX, sample.fieldY, sample.fieldZ] = this.latestField.map(({ value }) => value);
      if (this.latestField.some(({ unit }) => /T$/i.test(unit))) this.source.fieldUnit = 'uT';
    }
    this.latestField = undefined;
    this.sink.compass(sample);
  }
}
