import type { Signal } from '@preact/signals';
import { useState } from 'preact/hooks';
/** What a field shows, and where it sends a change. */
export interface Bound<Value> {
  value: Value;
  onChange(value: NoInfer<Value>): unknown;
}

export type Binder<Values> = <Key extends keyof Values>(key: Key) => Bound<Values[Key]>;

export function bound<Value>(signal: Signal<Value>): Bound<Value> {
  return { value: signal.value, onChange: (value) => (signal.value = value) };
}

/** Binds fields to the keys of `values`. `change` gets only the key that changed. */
export function binder<Values>(values: Values, change: (changes: Partial<NoInfer<Values>>) => unknown): Binder<Values> {
  return (key) => ({ value: values[key], onChange: (value) => change({ [key]: value } as object) });
}

/** For fields that edit the object which is itself one bound value. */
export function partsOf<Values>({ value, onChange }: Bound<Values>): Binder<Values> {
  return binder(value, (changes) => onChange({ ...value, ...changes }));
}

/** What is typed into a form, until it is submitted. */
export function useForm<Values>(initial: Values): [Values, Binder<Values>, (changes: Partial<Values>) => void] {
  const [values, setValues] = useState(initial);
  const change = (changes: Partial<Values>): void => setValues((now) => ({ ...now, ...changes }));
  return [values, binder(values, change), change];
}
