/** Leaves room for the number within the 200 characters of a name. */
const LONGEST_STEM = 190;

/** The wanted name, or else the first numbered form of it that is not taken. */
export function freeName(wanted: string, taken: readonly { name: string }[]): string {
  let free = wanted;
  for (let copy = 2; taken.some(({ name }) => name === free); copy++)
    free = `${wanted.slice(0, LONGEST_STEM)} (${copy})`;
  return free;
}
