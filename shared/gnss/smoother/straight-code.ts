/** Works on a node's state, and may read a neighbour's. */
export type Routine = (own: Float64Array, near: Float64Array) => void;

/**
 * Writes down arithmetic as one function with no loops. Loops over a small sparse matrix spend most of their
 * time on indices. Only this folder's constants go into the text, never anything that was read.
 */
export class StraightCode {
  private readonly names = new Map<string, string>();
  private text = '';

  /** Gives the name under which later lines find the sum. Each element of a state is fetched only once. */
  sum(terms: string[]): string {
    return this.named(terms.join(' + ').replace(/\w+\[\d+\]/g, (element) => this.named(element)));
  }

  /** Also keeps it in the node's state. */
  keep(at: number, terms: string[]): string {
    const name = this.sum(terms);
    this.text += `own[${at}] = ${name};\n`;
    return name;
  }

  private named(value: string): string {
    const name = this.names.get(value) ?? `v${this.names.size}`;
    if (!this.names.has(value)) this.text += `const ${name} = ${value};\n`;
    this.names.set(value, name);
    return name;
  }

  compile(): Routine {
    return new Function('own', 'near', this.text) as Routine;
  }
}
