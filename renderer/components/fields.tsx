import type { ComponentChildren, JSX } from 'preact';
import { useId, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { parseTypedNumber } from '../../shared/text/typed-number.ts';

export interface Labelled {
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
  /** Makes it a short field for figures. */
  unit?: string;
  /** Why the text is refused. No action starts beside a refused field. */
  problem?: string | false;
}

export function TextField(props: TextFieldProps): JSX.Element {
  const id = useId();
  const ref = useRef<HTMLInputElement & HTMLTextAreaElement>(null);
  const { label, value, placeholder, maxLength, disabled, rows, unit, problem } = props;
  useLayoutEffect(() => ref.current?.setCustomValidity(problem ? `Correct “${label}” first. ${problem}` : ''));
  const shared = {
    ...{ id, ref, class: 'control', value, placeholder, maxLength, disabled },
    'aria-invalid': Boolean(problem),
    'aria-describedby': `${id}-unit ${id}-problem`,
    onInput: (event: Event): void => props.onInput((event.currentTarget as HTMLInputElement).value),
    onChange: (event: Event): void => props.onChange?.((event.currentTarget as HTMLInputElement).value),
  };
  return (
    <Field {...props} id={id}>
      {rows ? (
        <textarea {...shared} rows={rows} />
      ) : unit === undefined ? (
        <input {...shared} type="text" autocomplete="off" />
      ) : (
        <span class="number-entry" style={{ '--characters': value.length }}>
          <input {...shared} type="text" autocomplete="off" inputMode="decimal" />
          <span id={`${id}-unit`} class="muted">
            {unit}
          </span>
        </span>
      )}
      {problem && (
        <span id={`${id}-problem`} class="field-problem" role="alert">
          {problem}
        </span>
      )}
    </Field>
  );
}

interface ParsedFieldProps extends Pick<TextFieldProps, keyof Labelled | 'unit' | 'placeholder'> {
  /** The value in force. */
  shown: string;
  /** Empty for a text that is taken. */
  problemOf(text: string): string;
  /** Called on Enter or on leaving the field, with a text that is taken. */
  onCommit(text: string): void;
}

/** Holds what is typed until it is taken. Half a number, such as a lone minus, is not refused while it is typed. */
export function ParsedField({ shown, problemOf, onCommit, ...props }: ParsedFieldProps): JSX.Element {
  const [draft, setDraft] = useState<{ text: string; wasRefused: boolean } | null>(null);
  useLayoutEffect(() => setDraft(null), [shown]);
  function commit(text: string): void {
    const wasRefused = problemOf(text) !== '';
    setDraft(wasRefused ? { text, wasRefused } : null);
    if (!wasRefused) onCommit(text);
  }
  return (
    <TextField
      {...props}
      value={draft?.text ?? shown}
      problem={draft?.wasRefused && problemOf(draft.text)}
      onInput={(text) => setDraft({ text, wasRefused: draft?.wasRefused ?? false })}
      onChange={commit}
    />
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

const LEAST_DIGITS = 6;
const LEAST_DECIMALS = 4;

function numberText(value: number): string {
  if (Number.isNaN(value)) return '';
  const wholeDigits = Math.abs(value).toFixed(0).length;
  return String(Number(value.toPrecision(Math.max(LEAST_DIGITS, wholeDigits + LEAST_DECIMALS))));
}

/** Takes a decimal comma as well as a point, which a native number input does only in some locales. */
export function NumberField(props: NumberFieldProps): JSX.Element {
  const clears = (text: string): boolean => text.trim() === '' && props.onClear !== undefined;
  return (
    <ParsedField
      {...props}
      unit={props.unit ?? ''}
      shown={numberText(props.value)}
      problemOf={(text) => (clears(text) ? '' : rangeProblem(parseTypedNumber(text), props))}
      onCommit={(text) => (clears(text) ? props.onClear?.() : props.onChange(parseTypedNumber(text)))}
    />
  );
}

interface OptionalNumberProps<Unset> extends Omit<NumberFieldProps, 'value' | 'onChange' | 'onClear'> {
  value: number | Unset;
  /** What the empty field stands for. */
  unset: Unset;
  onChange(value: number | Unset): void;
}

export function OptionalNumber<Unset extends 'auto' | null>(props: OptionalNumberProps<Unset>): JSX.Element {
  const value = typeof props.value === 'number' ? props.value : Number.NaN;
  return <NumberField {...props} value={value} onClear={() => props.onChange(props.unset)} />;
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
