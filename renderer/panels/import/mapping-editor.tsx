import type { ComponentChildren, JSX } from 'preact';
import type { TableInspection } from '../../../shared/contract/catalogue.ts';
import type { TableMapping } from '../../../shared/decode/tables/mapping/mapping.ts';
import { QUANTITIES, QUANTITY_NAMES, type Quantity } from '../../../shared/decode/tables/mapping/quantities.ts';
import { binder } from '../../components/binding.ts';
import { NumberField, Select } from '../../components/fields.tsx';
import { AxesSelect } from '../../components/setting-selects.tsx';
import { Table, type TableColumn } from '../../components/table.tsx';

const SAMPLE_VALUES = 3;
const DATE_ORDERS = { 'day-first': '1 February', 'month-first': '2 January' };
const NORTHS = { magnetic: 'Magnetic north', true: 'True north' };

export interface MappingProps {
  table: TableInspection;
  correct(changes: TableMapping): void;
}

interface SourceColumn {
  title: string;
  /** How a mapping names it. */
  reference: string;
  samples: string[];
  quantity: Quantity | null;
}

/** One row for each column of the file, with what it is read as. `children` join the fields for the whole table. */
export function MappingEditor({
  table,
  correct,
  children,
}: MappingProps & { children: ComponentChildren }): JSX.Element {
  const { mapping } = table;
  function assign({ reference, quantity }: SourceColumn, chosen: Quantity | null): void {
    correct({ columns: { ...(quantity && { [quantity]: null }), ...(chosen && { [chosen]: { column: reference } }) } });
  }
  const columns: TableColumn<SourceColumn>[] = [
    {
      header: 'Column',
      cell: ({ title, quantity }) => <span class={quantity ? 'read user-text' : 'user-text'}>{title}</span>,
    },
    { header: 'First values', cell: ({ samples }) => <code class="clamped muted">{samples.join('   ')}</code> },
    {
      header: 'Read as',
      cell: (column) => (
        <Select
          label={`Read ${column.title} as`}
          labelAt="hidden"
          value={column.quantity}
          none="Not read"
          choices={QUANTITY_NAMES}
          text={(quantity) => QUANTITIES[quantity].label}
          onChange={(chosen) => assign(column, chosen)}
        />
      ),
    },
    {
      header: 'Unit',
      cell: ({ title, reference, quantity }) =>
        quantity &&
        QUANTITIES[quantity].units.length > 0 && (
          <Select
            label={`Unit of ${title}`}
            labelAt="hidden"
            value={mapping.columns?.[quantity]?.unit ?? ''}
            choices={QUANTITIES[quantity].units}
            onChange={(unit) => correct({ columns: { [quantity]: { column: reference, unit } } })}
          />
        ),
    },
  ];
  return (
    <>
      <div class="mapping-table">
        <Table caption="The columns of the file" columns={columns} rows={sourceColumns(table)} />
      </div>
      <div class="field-row">
        <TableOptions table={table} correct={correct} />
        {children}
      </div>
    </>
  );
}

function TableOptions({ table: { mapping }, correct }: MappingProps): JSX.Element {
  const field = binder({ ...mapping, headingReference: mapping.headingReference ?? 'magnetic' }, correct);
  const { time, date, heading, fieldX } = mapping.columns ?? {};
  const writtenTime = date || time?.unit === 'text' || time?.unit === 'excel' || time?.unit === 'hhmmss';
  return (
    <>
      {writtenTime && (
        <NumberField
          label="Local time minus UTC"
          unit="h"
          min={-14}
          max={14}
          placeholder="0"
          unset={null}
          value={mapping.utcOffsetH ?? null}
          onChange={(hours) => correct({ utcOffsetH: hours ?? undefined })}
        />
      )}
      {mapping.dateOrder && <Select label="01/02 means" choices={DATE_ORDERS} {...field('dateOrder')} />}
      {heading && <Select label="The heading is from" choices={NORTHS} {...field('headingReference')} />}
      {fieldX && <AxesSelect value={mapping.axes ?? null} onChange={(axes) => correct({ axes: axes ?? undefined })} />}
    </>
  );
}

function sourceColumns({ headers, rows, mapping }: TableInspection): SourceColumn[] {
  return headers.map((header, index) => {
    const position = `#${index + 1}`;
    const reference = header !== '' && headers.indexOf(header) === index ? header : position;
    const samples = rows
      .map((row) => row[index])
      .filter(Boolean)
      .slice(0, SAMPLE_VALUES);
    const isRead = (name: Quantity): boolean => [reference, position].includes(mapping.columns?.[name]?.column ?? '');
    return { title: header || position, reference, samples, quantity: QUANTITY_NAMES.find(isRead) ?? null };
  });
}
