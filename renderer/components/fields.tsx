import type { ComponentChildren, JSX } from 'preact';
import { useId, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { parseTypedNumber } from '../../shared/text/typed-number.ts';
import { attempt } from '../connection/notices.ts';
import type { Bound } from './binding.ts';

interface FormProps {
  class: string;
  onSubmit(form: HTMLFormElement): unknown;
  children: ComponentChildren;
}

/** Enter in a field submits it, and the page stays. */
export function Form({ onSubmit, ...props }: FormProps): JSX.Element {
  function submit(event: Event): void {
    event.preventDefault();
    onSubmit(event.currentTarget as HTMLFormElement);
  }
  return <form {...props} noValidate onSubmit={submit} />;
}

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

interface TextFieldProps extends Labelled, Bound<string> {
  /** Called on Enter or on leaving the field. */
  onCommit?(text: string): void;
  /** Hides what is typed. */
  secret?: boolean;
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
  const { label, value, placeholder, maxLength, disabled, secret, rows, unit, problem } = props;
  useLayoutEffect(() => ref.current?.setCustomValidity(problem ? `Correct “${label}” first. ${problem}` : ''));
  const shared = {
    ...{ id, ref, class: 'control', value, placeholder, maxLength, disabled },
    'aria-invalid': Boolean(problem),
    'aria-describedby': `${id}-unit ${id}-problem`,
    onInput: (event: Event): unknown => props.onChange((event.currentTarget as HTMLInputElement).value),
    onChange: (event: Event): void => props.onCommit?.((event.currentTarget as HTMLInputElement).value),
  };
  return (
    <Field {...props} id={id}>
      {rows ? (
        <textarea {...shared} rows={rows} />
      ) : unit === undefined ? (
        <input {...shared} {...(secret ? { type: 'password' } : { type: 'text' })} autocomplete="off" />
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

/** For the name of a thing, which is stored with at most 200 characters. */
export function NameField(props: TextFieldProps): JSX.Element {
  return <TextField maxLength={200} {...props} />;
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
      onChange={(text) => setDraft({ text, wasRefused: draft?.wasRefused ?? false })}
      onCommit={commit}
    />
  );
}

/** `onChange` is called on Enter or on leaving the field, and only with a number in range. */
export interface NumberFieldProps<Unset> extends Labelled, Bound<number | NoInfer<Unset>> {
  /** What the empty field stands for. Without it, that is refused. */
  unset?: Unset;
  unit?: string;
  /** How many of `unit` make one of the value, `min` and `max`. */
  scale?: number;
  /** Rounds what is shown. */
  decimals?: number;
  min?: number;
  max?: number;
  placeholder?: string;
}

const LEAST_DIGITS = 6;
const LEAST_DECIMALS = 4;

function numberText(value: number, decimals?: number): string {
  if (decimals !== undefined) return String(Number(value.toFixed(decimals)));
  const wholeDigits = Math.abs(value).toFixed(0).length;
  return String(Number(value.toPrecision(Math.max(LEAST_DIGITS, wholeDigits + LEAST_DECIMALS))));
}

/** Takes a decimal comma as well as a point, which a native number input does only in some locales. */
export function NumberField<Unset extends 'auto' | null = never>(props: NumberFieldProps<Unset>): JSX.Element {
  const { value, unset, scale = 1, min = -Infinity, max = Infinity } = props;
  const clears = (text: string): boolean => text.trim() === '' && unset !== undefined;
  return (
    <ParsedField
      unit=""
      placeholder={unset === null ? 'none' : unset}
      {...props}
      shown={typeof value === 'number' ? numberText(value * scale, props.decimals) : ''}
      problemOf={(text) => (clears(text) ? '' : rangeProblem(parseTypedNumber(text), min * scale, max * scale))}
      onCommit={(text) => props.onChange(clears(text) ? (unset as Unset) : parseTypedNumber(text) / scale)}
    />
  );
}

function rangeProblem(value: number, min: number, max: number): string {
  if (!Number.isFinite(value)) return 'Type a number.';
  if (value < min) return `At least ${Number(min.toPrecision(3))}.`;
  return value > max ? `At most ${Number(max.toPrecision(3))}.` : '';
}

type Offered<Value> = NoInfer<NonNullable<Value>>;

interface SelectProps<Value> extends Labelled, Bound<Value> {
  /** The values, which `text` puts into words, or else the words by value. */
  choices: readonly Offered<Value>[] | NoInfer<Partial<Record<Value & string, string>>>;
  text?(value: Offered<Value>): string;
  /** The words for null, which is then offered first. */
  none?: string;
}

export function Select<Value>({ choices, text = String, none, ...props }: SelectProps<Value>): JSX.Element {
  const id = useId();
  const offered = Array.isArray(choices) ? choices.map((value) => [value, text(value)]) : Object.entries(choices);
  if (none) offered.unshift([null, none]);
  // An object is known by its words.
  const keyOf = (value: Value): string => (value && typeof value === 'object' ? text(value) : String(value ?? ''));
  return (
    <Field {...props} id={id}>
      <select
        id={id}
        class="control"
        value={keyOf(props.value)}
        disabled={props.disabled}
        onChange={(event) => attempt(() => props.onChange(offered[event.currentTarget.selectedIndex][0]))}
      >
        {offered.map(([value, words]) => (
          <option key={keyOf(value)} value={keyOf(value)}>
            {words}
          </option>
        ))}
      </select>
    </Field>
  );
}

export function Checkbox({ label, value, onChange, disabled }: Labelled & Bound<boolean>): JSX.Element {
  const change = (event: Event): unknown => onChange((event.currentTarget as HTMLInputElement).checked);
  return (
    <label class="checkbox">
      <input type="checkbox" checked={value} disabled={disabled} onChange={change} />
      {label}
    </label>
  );
}
