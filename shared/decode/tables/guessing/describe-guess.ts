import type { MappingGuess, MappingQuestion, TableMapping } from '../mapping/mapping.ts';

/** One warning for all that the values settled, and one for each open question. */
export function describeGuess(name: string, { notes, questions }: Omit<MappingGuess, 'mapping'>): string[] {
  const asked = questions.map((question) => describeQuestion(name, question));
  return notes.length > 0 ? [`${name} was read with these guesses. ${notes.join(' ')}`, ...asked] : asked;
}

export function describeQuestion(name: string, { question, answers: [assumed, other] }: MappingQuestion): string {
  return `${name}: ${question} Assumed: ${assumed.label}. If it is ${other.label}, correct the mapping (${asFlags(other.mapping)}).`;
}

function asFlags({ columns = {}, dateOrder, headingReference }: TableMapping): string {
  if (dateOrder) return `--date-order ${dateOrder}`;
  if (headingReference) return `--heading-reference ${headingReference}`;
  return Object.entries(columns)
    .flatMap(([quantity, choice]) =>
      choice ? `${quantity}=${choice.column}${choice.unit ? `:${choice.unit}` : ''}` : [],
    )
    .map((flag) => `--map ${/^[\w=:/.-]+$/.test(flag) ? flag : `"${flag}"`}`)
    .join(' ');
}
