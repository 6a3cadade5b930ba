import type { JSX } from 'preact';
import type { Tally } from '../../../shared/model/tally.ts';
import { byteText, countText } from '../../../shared/output/wording/numbers.ts';
import { Pairs } from '../../components/pairs.tsx';

/** What was read, what was of no use, and what was damaged. */
export function TallyTable({ tally }: { tally: Tally }): JSX.Element {
  const skipped = Object.entries(tally.skipped).map(([reason, { count, bytes }]): [string, number] => [
    bytes > 0 ? `${reason} (${byteText(bytes)})` : reason,
    count,
  ]);
  return (
    <div class="tally">
      <Counts title="Read" counts={Object.entries(tally.read)} />
      <Counts title="Not needed" counts={Object.entries(tally.ignored)} />
      <Counts title="Skipped as unreadable" counts={skipped} />
    </div>
  );
}

const MOST_ROWS = 10;

function Counts({ title, counts }: { title: string; counts: [string, number][] }): JSX.Element {
  const rows = counts.toSorted((a, b) => b[1] - a[1]);
  if (rows.length > MOST_ROWS) {
    const rest = rows.splice(MOST_ROWS - 1);
    rows.push([`${rest.length} other kinds`, rest.reduce((sum, [, count]) => sum + count, 0)]);
  }
  return (
    <section aria-label={title}>
      <h3>{title}</h3>
      {rows.length === 0 && <p class="muted">Nothing</p>}
      <Pairs pairs={rows.map(([kind, count]) => [kind, countText(count)])} />
    </section>
  );
}
