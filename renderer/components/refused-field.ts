/**
 * Whether the dialog or screen that holds `control` has a refused field, which is then pointed out. The value in force
 * is not the one that the user sees, so no action may start.
 */
export function isBesideRefusedField(control: Element): boolean {
  const field = control.closest('dialog, main')?.querySelector<HTMLInputElement>(':is(input, textarea):invalid');
  if (!field) return false;
  field.closest('details')?.setAttribute('open', '');
  field.reportValidity();
  return true;
}
