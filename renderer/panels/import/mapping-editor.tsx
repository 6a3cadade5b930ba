import type { ComponentChildren, JSX } from 'preact';
import type { TableInspection } from '../../../shared/contract/catalogue.ts';
import type { TableMapping } from '../../../shared/decode/tables/mapping/mapping.ts';
import { QUANTITIES, QUANTITY_NAMES, type Quantity } from '../../../shared/decode/tables/mapping/quantities.ts';
import { AxesSelect } from '../../components/axes-select.tsx';
import { NumberField, Select } from '../../components/fields.tsx';
import { Table, type TableColumn } from '../../components/table.tsx';

const SAMPLE_VALUES = 3;
const QUANTITY_CHOICES = [
  { value: '', label: 'Not read' },
  ...QUANTITY_NAMES.map((value) => ({ value, label: QUANTITIES[value].label })),
] as const;

interface MappingEditorProps {
  table: TableInspection;
  correct(changes: TableMapping): void;
  /** More fields, beside those that hold for the whole table. */
  children: ComponentChildren;
}

interface SourceColumn {
  title: string;
  /** How a mapping names it. */
  reference: string;
  samples: string[];
  quantity: Quantity | undefined;
}

/** One row for each column of the file, with what it is read as. */
export function MappingEditor({ table, correct, children }: MappingEditorProps): JSX.Element {
  const { mapping } = table;
  function assign({ reference, quantity }: SourceColumn, chosen: Quantity | ''): void {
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
        <Select<Quantity | ''>
          label={`Read ${column.title} as`}
          labelAt="hidden"
          value={column.quantity ?? ''}
          choices={QUANTITY_CHOICES}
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
            choices={QUANTITIES[quantity].units.map((value) => ({ value, label: value }))}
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
        <TableOptions mapping={mapping} correct={correct} />
        {children}
      </div>
    </>
  );
}

function TableOptions({
  mapping,
  correct,
}: {
  mapping: TableMapping;
  correct(changes: TableMapping): void;
}): JSX.Element {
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
          value={mapping.utcOffsetH ?? Number.NaN}
          onChange={(utcOffsetH) => correct({ utcOffsetH })}
          onClear={() => correct({ utcOffsetH: undefined })}
        />
      )}
      {mapping.dateOrder && (
        <Select
          label="01/02 means"
          value={mapping.dateOrder}
          choices={[
            { value: 'day-first', label: '1 February' },
            { value: 'month-first', label: '2 January' },
          ]}
          onChange={(dateOrder) => correct({ dateOrder })}
        />
      )}
      {heading && (
        <Select
          label="The heading is from"
          value={mapping.headingReference ?? 'magnetic'}
          choices={[
            { value: 'magnetic', label: 'Magnetic north' },
            { value: 'true', label: 'True north' },
          ]}
          onChange={(headingReference) => correct({ headingReference })}
        />
      )}
      {fieldX && <AxesSelect value={mapping.axes ?? null} onChange={(axes) => correct({ axes: axes ?? undefined })} />}
    </>
  );
}

function sourceColumns({ headers, rows, mapping }: TableInspection): SourceColumn[] {
  return headers.map((header, index) => {
    const position = `#${index + 1}`;
    const reference = header !== '' && headers.indexOf(header) === index ? header : position;
    const samples = rows.map((row) => row[index]).filter(Boolean);
    return {
      title: header || position,
      reference,
      samples: samples.slice(0, SAMPLE_VALUES),
      quantity: QUANTITY_NAMES.find((name) => [reference, position].includes(mapping.columns?.[name]?.column ?? '')),
    };
  });
}
