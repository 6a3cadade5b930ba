/** Random numbers that depend on the seed alone, so that a simulation can be repeated. */
export class SeededRandom {
  private state: number;
  private spare = Number.NaN;

  constructor(seed: number) {
    this.state = scramble(seed | 0);
  }

  /** In (0, 1). */
  uniform(): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    return ((scramble(this.state) >>> 0) + 0.5) / 2 ** 32;
  }

  /** With mean 0 and sigma 1, by the Box-Muller transform, which gives two at a time. */
  gaussian(): number {
    const { spare } = this;
    this.spare = Number.NaN;
    if (!Number.isNaN(spare)) return spare;
    const radius = Math.sqrt(-2 * Math.log(this.uniform()));
    const angleRad = 2 * Math.PI * this.uniform();
    this.spare = radius * Math.sin(angleRad);
    return radius * Math.cos(angleRad);
  }
}

/** The finaliser of MurmurHash3: every bit of the result depends on every bit of the word. */
function scramble(word: number): number {
  const once = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}
