import type { ComponentChildren, JSX } from 'preact';

export type Pair = [label: ComponentChildren, value: string];

/** Labels with their values. `look` is the class that lays them out: by default, labels left and values right. */
export function Pairs({ pairs, look = 'pairs' }: { pairs: Pair[]; look?: string }): JSX.Element {
  return (
    <dl class={look}>
      {pairs.map(([label, value], i) => (
        <div key={i}>
          <dt>{label}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

/** A row of labelled values. */
export function Figures({ values }: { values: Record<string, string> }): JSX.Element {
  return <Pairs pairs={Object.entries(values)} look="figures" />;
}
