import type { MappingGuess, TableMapping } from '../mapping/mapping.ts';

/** One warning for all that the values settled, and one for each open question. */
export function describeGuess(name: string, { notes, questions }: MappingGuess): string[] {
  const asked = questions.map(({ question, answers: [assumed, other] }) => {
    return `${name}: ${question} Assumed: ${assumed.label}. If it is ${other.label}, correct the mapping (${asFlags(other.mapping)}).`;
  });
  return notes.length > 0 ? [`${name} was read with these guesses. ${notes.join(' ')}`, ...asked] : asked;
}

function asFlags({ columns = {}, dateOrder }: TableMapping): string {
  if (dateOrder) return `--date-order ${dateOrder}`;
  return Object.entries(columns)
    .flatMap(([quantity, choice]) =>
      choice ? `${quantity}=${choice.column}${choice.unit ? `:${choice.unit}` : ''}` : [],
    )
    .map((flag) => `--map ${/^[\w=:/.-]+$/.test(flag) ? flag : `"${flag}"`}`)
    .join(' ');
}
