import type { ComponentChildren, JSX } from 'preact';

export interface TableColumn<Item> {
  header: ComponentChildren;
  cell(item: Item, index: number): ComponentChildren;
  numeric?: boolean;
}

interface TableProps<Item> {
  /** Read aloud, not shown. */
  caption: string;
  columns: readonly TableColumn<Item>[];
  rows: readonly Item[];
  rowKey?(item: Item): string | number;
  isCurrent?(item: Item): boolean;
}

export function Table<Item>({ caption, columns, rows, rowKey, isCurrent }: TableProps<Item>): JSX.Element {
  return (
    <table class="table">
      <caption class="visually-hidden">{caption}</caption>
      <thead>
        <tr>
          {columns.map(({ header, numeric }, c) => (
            <th key={c} scope="col" class={numeric ? 'numeric' : undefined}>
              {header}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((item, r) => (
          <tr key={rowKey?.(item) ?? r} class={isCurrent?.(item) ? 'current' : undefined}>
            {columns.map(({ cell, numeric }, c) => (
              <td key={c} class={numeric ? 'numeric' : undefined}>
                {cell(item, r)}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
