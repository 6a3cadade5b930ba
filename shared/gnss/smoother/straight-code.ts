/** Works on a node's state, and may read a neighbour's. */
export type Routine = (own: Float64Array, near: Float64Array) => void;

/**
 * Writes down arithmetic as one function with no loops. Loops over a small sparse matrix spend nine tenths of their
 * time on indices. Only this folder's constants go into the text, never anything that was read.
 */
export class StraightCode {
  private readonly lines: string[] = [];

  /** Gives the name under which later lines find the sum. */
  sum(terms: string[]): string {
    const name = `v${this.lines.length}`;
    this.lines.push(`const ${name} = ${terms.join(' + ')};`);
    return name;
  }

  /** Also keeps it in the node's state. */
  keep(at: number, terms: string[]): string {
    return this.sum([`own[${at}] = ${terms.join(' + ')}`]);
  }

  compile(): Routine {
    return new Function('own', 'near', this.lines.join('\n')) as Routine;
  }
}
