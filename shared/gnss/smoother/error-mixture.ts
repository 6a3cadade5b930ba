/** Every error is a mixture of zero-mean normals with these sigmas, from half a millimetre to tens of metres a second. */
const PARTS = 12;
const VARIANCES = Float64Array.from({ length: PARTS }, (_, part) => (0.0005 * 2.7 ** part) ** 2);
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
let tables: { likelihoods: Float32Array; precisions: Float64Array } | undefined;

function middleOfBin(bin: number, binBits: number): number {
  return 2 ** ((bin >> binBits) + LEAST_EXPONENT - 127) * (1 + ((bin % (1 << binBits)) + 0.5) / (1 << binBits));
}

function tabulate(): NonNullable<typeof tables> {
  const likelihoods = new Float32Array(FITTED_BINS * SQUARE_BINS * PARTS);
  const precisions = new Float64Array(FITTED_BINS * PARTS);
  for (let fitted = 0; fitted < FITTED_BINS; fitted++) {
    const own = VARIANCES.map((variance) => 1 / (variance + middleOfBin(fitted, FITTED_BITS)));
    precisions.set(own, fitted * PARTS);
    for (let square = 0; square < SQUARE_BINS; square++) {
      const half = middleOfBin(square, SQUARE_BITS) / 2;
      const at = (fitted * SQUARE_BINS + square) * PARTS;
      for (let part = 0; part < PARTS; part++)
        likelihoods[at + part] = Math.sqrt(own[part]) * Math.exp(half * (own[PARTS - 1] - own[part]));
    }
  }
  return { likelihoods, precisions };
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
  private readonly likelihoods: Float32Array;
  private readonly precisions: Float64Array;
  private readonly shares: Float64Array;
  private readonly seen: Float64Array;
  private readonly factors: Float64Array[];
  private readonly met: { at: number; levels: number[] }[] = [];

  constructor(kind: ErrorKind) {
    const classes = kind.levels.reduce((product, count) => product * count);
    tables ??= tabulate();
    this.kind = kind;
    this.likelihoods = tables.likelihoods;
    this.precisions = tables.precisions;
    this.shares = new Float64Array(classes * PARTS);
    this.seen = new Float64Array(classes * PARTS);
    this.factors = kind.levels.map((count) => new Float64Array(count * PARTS).fill(1));
  }

  /**
   * The variance with which an equation pulls the solution as far as its mixture would. `residual` and `fitted` are
   * its residual and fitted variance by all the other equations. If it `trains`, it counts towards `learn`.
   */
  varianceOf(errorClass: number, residual: number, fitted: number, trains: boolean): number {
    const { shares, seen, likelihoods, precisions } = this;
    const at = errorClass * PARTS;
    if (shares[at] === 0) this.meet(errorClass);
    const square = residual * residual;
    floats[0] = fitted;
    floats[1] = square;
    const row = Math.min(
      Math.max((bits[0] >> (23 - FITTED_BITS)) - (LEAST_EXPONENT << FITTED_BITS), 0),
      FITTED_BINS - 1,
    );
    const column = Math.min(
      Math.max((bits[1] >> (23 - SQUARE_BITS)) - (LEAST_EXPONENT << SQUARE_BITS), 0),
      SQUARE_BINS - 1,
    );
    const cell = (row * SQUARE_BINS + column) * PARTS;
    let total = 0;
    let pull = 0;
    let spread = 0;
    for (let part = 0; part < PARTS; part++) {
      const chance = shares[at + part] * likelihoods[cell + part];
      const partPull = chance * precisions[row * PARTS + part];
      total += chance;
      pull += partPull;
      spread += partPull * VARIANCES[part];
    }
    if (trains) {
      const scale = 1 / total;
      for (let part = 0; part < PARTS; part++) seen[at + part] += shares[at + part] * likelihoods[cell + part] * scale;
    }
    // Beyond the widest part, an error is taken to be as large as it seems.
    return square > WIDEST + 9 * fitted ? square : spread / pull;
  }

  /** Fits the factors to what has been seen, a trait at a time. `kept` is the share of that which counts next time too. */
  learn(kept: number): void {
    const { seen, shares, met } = this;
    const counts = met.map(({ at }) => sumOfParts(seen, at));
    for (const [trait, factors] of this.factors.entries()) {
      const found = new Float64Array(factors.length);
      const expected = new Float64Array(factors.length);
      for (let i = 0; i < met.length; i++) {
        const { at, levels } = met[i];
        for (let part = 0, to = levels[trait] * PARTS; part < PARTS; part++, to++) {
          found[to] += seen[at + part];
          expected[to] += counts[i] * shares[at + part];
        }
      }
      const changes = factors.map(
        (factor, i) => (found[i] + PRIOR_EQUATIONS) / (expected[i] + PRIOR_EQUATIONS * factor),
      );
      for (let i = 0; i < factors.length; i++) factors[i] *= changes[i];
      for (const { at, levels } of met) this.scale(at, changes, levels[trait]);
    }
    for (const { at } of met) for (let part = 0; part < PARTS; part++) seen[at + part] *= kept;
  }

  private meet(errorClass: number): void {
    const levels = [...this.kind.levels];
    for (let trait = levels.length - 1, rest = errorClass; trait >= 0; trait--) {
      const count = levels[trait];
      levels[trait] = rest % count;
      rest = Math.floor(rest / count);
    }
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
  const wanted = 1 / variance;
  return wanted * Math.sqrt(Math.sqrt(weight * variance));
}

/** How many of the rising edges the value has reached. */
export function levelOf(value: number, edges: Float64Array): number {
  let level = 0;
  for (let i = 0; i < edges.length; i++) level += +(value >= edges[i]);
  return level;
}
