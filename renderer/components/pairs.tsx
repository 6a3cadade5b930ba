import type { JSX } from 'preact';

/** A list of labels at the left and their values at the right. */
export function Pairs({ pairs }: { pairs: [label: string, value: string][] }): JSX.Element {
  return (
    <dl class="pairs">
      {pairs.map(([label, value]) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}
