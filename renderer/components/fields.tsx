import type { ComponentChildren, JSX } from 'preact';
import { useId, useState } from 'preact/hooks';
import { parseTypedNumber } from '../../shared/text/typed-number.ts';

interface Labelled {
  label: string;
  /** Above the control by default. A hidden label is still read aloud. */
  labelAt?: 'above' | 'inline' | 'hidden';
  disabled?: boolean;
}

function Field({ id, label, labelAt, children }: Labelled & { id: string; children: ComponentChildren }): JSX.Element {
  return (
    <div class={labelAt === 'inline' ? 'field inline' : 'field'}>
      <label for={id} class={labelAt === 'hidden' ? 'visually-hidden' : 'field-label'}>
        {label}
      </label>
      {children}
    </div>
  );
}

interface TextFieldProps extends Labelled {
  value: string;
  onInput(text: string): void;
  /** Called on Enter or on leaving the field. */
  onChange?(text: string): void;
  placeholder?: string;
  maxLength?: number;
  /** Makes it a field of several lines. */
  rows?: number;
}

export function TextField(props: TextFieldProps): JSX.Element {
  const id = useId();
  const { value, placeholder, maxLength, disabled, rows } = props;
  const onInput = (event: Event): void => props.onInput((event.currentTarget as HTMLInputElement).value);
  const onChange = (event: Event): void => props.onChange?.((event.currentTarget as HTMLInputElement).value);
  const shared = { id, class: 'control', value, placeholder, maxLength, disabled, onInput, onChange };
  return (
    <Field {...props} id={id}>
      {rows ? <textarea {...shared} rows={rows} /> : <input {...shared} type="text" autocomplete="off" />}
    </Field>
  );
}

interface NumberFieldProps extends Labelled {
  /** NaN shows an empty field. */
  value: number;
  /** Called on Enter or on leaving the field, and only with a number in range. */
  onChange(value: number): void;
  /** Makes the empty field valid. */
  onClear?(): void;
  unit?: string;
  min?: number;
  max?: number;
  placeholder?: string;
}

const SHOWN_DIGITS = 6;

/** Takes a decimal comma as well as a point, which a native number input does only in some locales. */
export function NumberField(props: NumberFieldProps): JSX.Element {
  const id = useId();
  const [draft, setDraft] = useState<string | null>(null);
  const [problem, setProblem] = useState('');
  const shown = Number.isNaN(props.value) ? '' : String(Number(props.value.toPrecision(SHOWN_DIGITS)));

  function commit(text: string): void {
    const cleared = text.trim() === '' && props.onClear;
    const value = parseTypedNumber(text);
    const found = cleared ? '' : rangeProblem(value, props);
    setProblem(found);
    if (found) return;
    setDraft(null);
    if (cleared) props.onClear?.();
    else props.onChange(value);
  }

  return (
    <Field {...props} id={id}>
      <span class="number-entry">
        <input
          id={id}
          class="control"
          type="text"
          inputMode="decimal"
          autocomplete="off"
          value={draft ?? shown}
          placeholder={props.placeholder}
          disabled={props.disabled}
          aria-invalid={problem !== ''}
          aria-describedby={`${id}-unit ${id}-problem`}
          onInput={(event) => setDraft(event.currentTarget.value)}
          onChange={(event) => commit(event.currentTarget.value)}
          onBlur={(event) => problem && commit(event.currentTarget.value)}
        />
        <span id={`${id}-unit`} class="muted">
          {props.unit}
        </span>
      </span>
      {problem && (
        <span id={`${id}-problem`} class="field-problem" role="alert">
          {problem}
        </span>
      )}
    </Field>
  );
}

function rangeProblem(value: number, { min = -Infinity, max = Infinity }: NumberFieldProps): string {
  if (!Number.isFinite(value)) return 'Type a number.';
  if (value < min) return `At least ${Number(min.toPrecision(3))}.`;
  return value > max ? `At most ${Number(max.toPrecision(3))}.` : '';
}

export interface Choice<Value> {
  value: Value;
  label: string;
  disabled?: boolean;
}

interface SelectProps<Value> extends Labelled {
  value: Value;
  choices: readonly Choice<Value>[];
  onChange(value: NoInfer<Value>): void;
}

export function Select<Value extends string | number>(props: SelectProps<Value>): JSX.Element {
  const id = useId();
  return (
    <Field {...props} id={id}>
      <select
        id={id}
        class="control"
        value={props.value}
        disabled={props.disabled}
        onChange={(event) => props.onChange(props.choices[event.currentTarget.selectedIndex].value)}
      >
        {props.choices.map(({ value, label, disabled }) => (
          <option key={value} value={value} disabled={disabled}>
            {label}
          </option>
        ))}
      </select>
    </Field>
  );
}

interface CheckboxProps {
  label: string;
  checked: boolean;
  onChange(checked: boolean): void;
  disabled?: boolean;
}

export function Checkbox({ label, checked, onChange, disabled }: CheckboxProps): JSX.Element {
  return (
    <label class="checkbox">
      <input
        type="checkbox"
        checked={checked}
        disabled={disabled}
        onChange={(event) => onChange(event.currentTarget.checked)}
      />
      {label}
    </label>
  );
}
