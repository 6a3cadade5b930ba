const PREDICTION = 0;
const UPDATE = 1;
const MARK = 2;

/** A state and its covariance, row by row. */
export interface Estimate {
  state: Float64Array;
  covariance: Float64Array;
}

/** The linear algebra of a Kalman filter with scalar measurements. It can record its steps, and smooth them. */
export class Kalman implements Estimate {
  readonly size: number;
  readonly state: Float64Array;
  readonly covariance: Float64Array;
  private readonly recording: boolean;
  private readonly gain: Float64Array;
  private readonly scratch: Float64Array;
  /** Each record ends with its kind, so that it can be read backwards. */
  private tape = new Float64Array(0);
  private tapeEnd = 0;
  private marks = 0;

  constructor(size: number, recording: boolean) {
    this.size = size;
    this.state = new Float64Array(size);
    this.covariance = new Float64Array(size * size);
    this.gain = new Float64Array(size);
    this.scratch = new Float64Array(size * size);
    this.recording = recording;
  }

  /** Starts again, in the same memory. */
  clear(): void {
    this.state.fill(0);
    this.covariance.fill(0);
    this.tapeEnd = this.marks = 0;
  }

  variance(index: number): number {
    return this.covariance[index * (this.size + 1)];
  }

  /** Carries the covariance forward. The caller moves the state, since its motion need not be linear. */
  predict(transition: Float64Array, noise: Float64Array): void {
    transform(transition, this.covariance, this.scratch, this.size, false);
    for (let i = 0; i < noise.length; i++) this.covariance[i] += noise[i];
    if (!this.recording) return;
    const at = this.reserve(PREDICTION, transition.length);
    this.tape.set(transition, at);
  }

  /** Takes a measurement of one state. `innovation` is what was measured less what was expected. */
  update(index: number, innovation: number, variance: number): void {
    const { size, state, covariance, gain, scratch } = this;
    const weight = 1 / (this.variance(index) + variance);
    for (let i = 0; i < size; i++) {
      scratch[i] = covariance[index * size + i];
      gain[i] = scratch[i] * weight;
      state[i] += gain[i] * innovation;
    }
    for (let i = 0; i < size; i++) {
      for (let j = i; j < size; j++) {
        covariance[i * size + j] -= gain[i] * scratch[j];
        covariance[j * size + i] = covariance[i * size + j];
      }
    }
    if (!this.recording) return;
    const at = this.reserve(UPDATE, size + 3);
    for (let i = 0; i < size; i++) this.tape[at + i] = gain[i];
    this.tape[at + size] = index;
    this.tape[at + size + 1] = innovation;
    this.tape[at + size + 2] = weight;
  }

  /** Notes the present estimate as one for `smooth` to improve. */
  mark(): void {
    const at = this.reserve(MARK, this.size + this.covariance.length);
    this.tape.set(this.state, at);
    this.tape.set(this.covariance, at + this.size);
    this.marks++;
  }

  /**
   * Gives each marked estimate, last first, as all the measurements have it. The estimate is valid only during the call.
   * This is the Bryson-Frazier form of the Rauch-Tung-Striebel smoother, which inverts no matrix.
   */
  smooth(visit: (mark: number, estimate: Estimate) => void): void {
    const { size, scratch, tape } = this;
    const cells = size * size;
    const later = { pull: new Float64Array(size), information: new Float64Array(cells) };
    const estimate = { state: new Float64Array(size), covariance: new Float64Array(cells) };
    const matrix = new Float64Array(cells);
    for (let at = this.tapeEnd, mark = this.marks; at > 0; ) {
      const kind = tape[--at];
      at -= kind === UPDATE ? size + 3 : kind === MARK ? size + cells : cells;
      if (kind === UPDATE) {
        passUpdate(later, tape, at, size, scratch);
        continue;
      }
      for (let i = 0, from = kind === MARK ? at + size : at; i < cells; i++) matrix[i] = tape[from + i];
      multiplyTransposed(matrix, later.pull, estimate.state, size);
      if (kind === PREDICTION) {
        later.pull.set(estimate.state);
        transform(matrix, later.information, scratch, size, true);
        continue;
      }
      estimate.covariance.set(later.information);
      transform(matrix, estimate.covariance, scratch, size, false);
      for (let i = 0; i < size; i++) estimate.state[i] += tape[at + i];
      for (let i = 0; i < cells; i++) estimate.covariance[i] = matrix[i] - estimate.covariance[i];
      visit(--mark, estimate);
    }
  }

  /** Makes room for a record, and returns where it starts. */
  private reserve(kind: number, length: number): number {
    const at = this.tapeEnd;
    this.tapeEnd += length + 1;
    if (this.tapeEnd > this.tape.length) {
      const grown = new Float64Array(2 * this.tapeEnd);
      grown.set(this.tape);
      this.tape = grown;
    }
    this.tape[at + length] = kind;
    return at;
  }
}

/** Adds one recorded update to what the later measurements say. */
function passUpdate(
  { pull, information }: { pull: Float64Array; information: Float64Array },
  tape: Float64Array,
  at: number,
  size: number,
  spread: Float64Array,
): void {
  const index = tape[at + size];
  const weight = tape[at + size + 2];
  let explained = 0;
  let known = 0;
  for (let i = 0; i < size; i++) {
    spread[i] = 0;
    for (let j = 0; j < size; j++) spread[i] += information[i * size + j] * tape[at + j];
    explained += tape[at + i] * pull[i];
    known += tape[at + i] * spread[i];
  }
  pull[index] += tape[at + size + 1] * weight - explained;
  for (let i = 0; i < size; i++) {
    information[index * size + i] -= spread[i];
    information[i * size + index] -= spread[i];
  }
  information[index * (size + 1)] += known + weight;
}

function multiplyTransposed(matrix: Float64Array, vector: Float64Array, product: Float64Array, size: number): void {
  for (let i = 0; i < size; i++) {
    product[i] = 0;
    for (let j = 0; j < size; j++) product[i] += matrix[j * size + i] * vector[j];
  }
}

/** Replaces the symmetric S by A S Aᵀ, or by Aᵀ S A. */
function transform(a: Float64Array, s: Float64Array, scratch: Float64Array, size: number, transposed: boolean): void {
  const rowStep = transposed ? 1 : size;
  const columnStep = transposed ? size : 1;
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < size; j++) scratch[i * size + j] = 0;
    for (let k = 0; k < size; k++) {
      const factor = a[i * rowStep + k * columnStep];
      if (factor !== 0) for (let j = 0; j < size; j++) scratch[i * size + j] += factor * s[k * size + j];
    }
  }
  for (let i = 0; i < size; i++) {
    for (let j = i; j < size; j++) {
      let sum = 0;
      for (let k = 0; k < size; k++) sum += scratch[i * size + k] * a[j * rowStep + k * columnStep];
      s[i * size + j] = s[j * size + i] = sum;
    }
  }
}
