/** Every error is a mixture of zero-mean normals with these sigmas, from half a millimetre to tens of metres a second. */
const PARTS = 12;
const STEP = 2.7 ** 2;
const VARIANCES = Float64Array.from({ length: PARTS }, (_, part) => 0.0005 ** 2 * STEP ** part);
const WIDEST = VARIANCES[PARTS - 1];

/** The starting shares: a hump about the class's sigma, this wide by logarithm, and thin tails that fall at these rates. */
const HUMP_WIDTH = 0.8;
const WILD_FALL = 0.3;
const NARROW_SHARE = 1e-3;
/** A factor is drawn towards one as if by this many equations. */
const PRIOR_EQUATIONS = 2;
/** No part is ever ruled out. */
const LEAST_SHARE = 1e-9;

/** Likelihoods are looked up by the leading bits of two single-precision numbers, since exp() would take most of the time. */
const LEAST_EXPONENT = 127 - 23;
const OCTAVES = 36;
const FITTED_BITS = 1;
const SQUARE_BITS = 2;
const FITTED_BINS = OCTAVES << FITTED_BITS;
const SQUARE_BINS = OCTAVES << SQUARE_BITS;
const floats = new Float32Array(2);
const bits = new Int32Array(floats.buffer);
/** By cell and part: the likelihood over the variance. A cell is filled when it is first met. */
const pulls = new Float64Array(FITTED_BINS * SQUARE_BINS * PARTS);

function binOf(floatBits: number, binBits: number): number {
  return Math.min(Math.max((floatBits >> (23 - binBits)) - (LEAST_EXPONENT << binBits), 0), (OCTAVES << binBits) - 1);
}

function middleOfBin(bin: number, binBits: number): number {
  return 2 ** ((bin >> binBits) + LEAST_EXPONENT - 127) * (1 + ((bin % (1 << binBits)) + 0.5) / (1 << binBits));
}

const FITTED_MIDDLES = Float64Array.from({ length: FITTED_BINS }, (_, bin) => middleOfBin(bin, FITTED_BITS));

function tabulate(row: number, column: number): void {
  const widest = 1 / (WIDEST + FITTED_MIDDLES[row]);
  for (let part = 0; part < PARTS; part++) {
    const own = 1 / (VARIANCES[part] + FITTED_MIDDLES[row]);
    const likelihood = Math.sqrt(own) * Math.exp((middleOfBin(column, SQUARE_BITS) / 2) * (widest - own));
    pulls[(row * SQUARE_BINS + column) * PARTS + part] = own * Math.fround(likelihood);
  }
}

/** Equations are judged several at a time, since short loops run faster. No epoch can have this many signals. */
const MOST_EQUATIONS = 1 << 16;
/** V8 takes an array for a constant only if it is fetched before the loop, so those of the hottest are kept together. */
const posed = { classes: new Uint16Array(MOST_EQUATIONS), cells: new Uint16Array(MOST_EQUATIONS), pulls, VARIANCES };
/** After `judge`: the variance with which each pulls the solution as far as its mixture would. */
export const variances = new Float64Array(MOST_EQUATIONS);

/** Puts an equation up for `judge`, with its residual and fitted variance by all the other equations. */
export function pose(equation: number, errorClass: number, residual: number, fitted: number): void {
  const square = residual * residual;
  floats[0] = fitted;
  floats[1] = square;
  posed.classes[equation] = errorClass;
  posed.cells[equation] = binOf(bits[0], FITTED_BITS) * SQUARE_BINS + binOf(bits[1], SQUARE_BITS);
  // Beyond the widest part, an error is taken to be as large as it seems.
  variances[equation] = square > WIDEST + 9 * fitted ? square : 0;
}

/** How errors of one kind are told apart, and how large they are taken to be before any has been seen. */
export interface ErrorKind {
  /** The number of levels of each trait. A class is one level of each, numbered with the last trait running fastest. */
  levels: readonly number[];
  start(levels: number[]): { sigma: number; wildShare: number };
}

/**
 * Learns how the errors of one kind of equation are spread. Each level of each trait scales the shares of the parts,
 * so a class that is rarely seen borrows from all that have a trait in common with it.
 */
export class ErrorMixture {
  private readonly kind: ErrorKind;
  private readonly shares: Float64Array;
  private readonly seen: Float64Array;
  private readonly factors: Float64Array[];
  private readonly met: { at: number; levels: number[] }[] = [];

  constructor(kind: ErrorKind) {
    this.kind = kind;
    this.shares = new Float64Array(classCount(kind.levels) * PARTS);
    this.seen = new Float64Array(classCount(kind.levels) * PARTS);
    this.factors = kind.levels.map((count) => new Float64Array(count * PARTS).fill(1));
  }

  /** Judges the first `count` equations that were posed. If it `trains`, they count towards `learn`. */
  judge(count: number, trains: boolean): void {
    const { shares, seen } = this;
    const { classes, cells, pulls, VARIANCES } = posed;
    for (let equation = 0; equation < count; equation++) {
      const at = classes[equation] * PARTS;
      const from = cells[equation] * PARTS;
      const row = (cells[equation] / SQUARE_BINS) | 0;
      if (shares[at] === 0) this.meet(classes[equation]);
      if (pulls[from + PARTS - 1] === 0) tabulate(row, cells[equation] % SQUARE_BINS);
      let pull = 0;
      let spread = 0;
      for (let part = 0; part < PARTS; part += 3) {
        const narrow = shares[at + part] * pulls[from + part];
        const middle = shares[at + part + 1] * pulls[from + part + 1];
        const wide = shares[at + part + 2] * pulls[from + part + 2];
        pull += narrow + middle + wide;
        spread += VARIANCES[part] * (narrow + STEP * (middle + STEP * wide));
      }
      if (variances[equation] === 0) variances[equation] = spread / pull;
      if (!trains) continue;
      const fitted = FITTED_MIDDLES[row];
      const scale = 1 / (spread + fitted * pull);
      for (let part = 0; part < PARTS; part++)
        seen[at + part] += shares[at + part] * pulls[from + part] * (VARIANCES[part] + fitted) * scale;
    }
  }

  /** Fits the factors to what has been seen, a trait at a time. `kept` is the share of that which counts next time too. */
  learn(kept: number): void {
    for (let trait = 0; trait < this.factors.length; trait++) this.learnTrait(trait);
    for (const { at } of this.met) for (let part = 0; part < PARTS; part++) this.seen[at + part] *= kept;
  }

  private learnTrait(trait: number): void {
    const { seen, shares, met } = this;
    const factors = this.factors[trait];
    const found = new Float64Array(factors.length).fill(PRIOR_EQUATIONS);
    const expected = new Float64Array(factors.length);
    for (const { at, levels } of met) {
      const count = sumOfParts(seen, at);
      for (let part = 0, to = levels[trait] * PARTS; part < PARTS; part++, to++) {
        found[to] += seen[at + part];
        expected[to] += count * shares[at + part];
      }
    }
    const changes = found.map((each, i) => each / (expected[i] + PRIOR_EQUATIONS * factors[i]));
    for (let i = 0; i < factors.length; i++) factors[i] *= changes[i];
    for (const { at, levels } of met) this.scale(at, changes, levels[trait]);
  }

  private meet(errorClass: number): void {
    const levels = this.kind.levels.map(
      (count, trait, all) => Math.floor(errorClass / classCount(all.slice(trait + 1))) % count,
    );
    const { sigma, wildShare } = this.kind.start(levels);
    const at = errorClass * PARTS;
    for (let part = 0; part < PARTS; part++) {
      const apart = Math.log(Math.sqrt(VARIANCES[part]) / sigma);
      const tail = apart > 0 ? wildShare * Math.exp(-WILD_FALL * apart) : NARROW_SHARE * Math.exp(apart);
      this.shares[at + part] = Math.exp(-0.5 * (apart / HUMP_WIDTH) ** 2) + tail;
    }
    for (const [trait, level] of levels.entries()) this.scale(at, this.factors[trait], level);
    this.met.push({ at, levels });
  }

  private scale(at: number, factors: Float64Array, level: number): void {
    const { shares } = this;
    for (let part = 0; part < PARTS; part++) shares[at + part] *= factors[level * PARTS + part];
    const scale = 1 / sumOfParts(shares, at);
    for (let part = 0; part < PARTS; part++) shares[at + part] = Math.max(shares[at + part] * scale, LEAST_SHARE);
  }
}

function classCount(levels: readonly number[]): number {
  return levels.reduce((product, count) => product * count, 1);
}

function sumOfParts(values: Float64Array, at: number): number {
  let sum = 0;
  for (let part = 0; part < PARTS; part++) sum += values[at + part];
  return sum;
}

/** An equation that the solution must follow has no residual by the others. This keeps the division finite. */
const LEAST_SHARE_OF_OTHERS = 1e-6;

/** Turns an equation's residual and fitted variance into those by all the other equations. */
export function leaveOneOutFactor(weight: number, fittedVariance: number): number {
  return 1 / Math.max(1 - weight * fittedVariance, LEAST_SHARE_OF_OTHERS);
}

/** Three quarters of the way to the new weight, by logarithm: all the way, neighbours would take turns at giving way. */
export function dampedWeight(weight: number, variance: number): number {
  return (1 / variance) * Math.sqrt(Math.sqrt(weight * variance));
}

/** How many of the rising edges the value has reached. */
export function levelOf(value: number, edges: Float64Array): number {
  let level = 0;
  for (let i = 0; i < edges.length; i++) level += +(value >= edges[i]);
  return level;
}
