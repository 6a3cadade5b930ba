import type { JSX } from 'preact';

/** A row of labelled values. */
export function Figures({ values }: { values: Record<string, string> }): JSX.Element {
  return (
    <dl class="figures">
      {Object.entries(values).map(([label, value]) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}
