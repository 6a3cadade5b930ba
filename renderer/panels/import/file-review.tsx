import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { TableInspection } from '../../../shared/contract/catalogue.ts';
import {
  type MappingQuestion,
  mergeMappings,
  type TableMapping,
} from '../../../shared/decode/tables/mapping/mapping.ts';
import { QUANTITIES, QUANTITY_NAMES } from '../../../shared/decode/tables/mapping/quantities.ts';
import { byteText } from '../../../shared/output/wording/numbers.ts';
import { withoutFlags } from '../../../shared/text/without-flags.ts';
import { Badge } from '../../components/badge.tsx';
import { Button } from '../../components/button.tsx';
import { Callout } from '../../components/callout.tsx';
import { Select } from '../../components/fields.tsx';
import type { ImportFlow, PendingFile } from '../../state/catalogue/import-flow.ts';
import { MappingEditor } from './mapping-editor.tsx';
import { SavedMappings } from './saved-mappings.tsx';

const ENCODINGS = [
  'utf-8',
  'utf-16le',
  'utf-16be',
  'windows-1252',
  'windows-1250',
  'windows-1251',
  'windows-1253',
  'gb18030',
  'shift_jis',
];

/** What was recognised in one file, with the means to correct it. */
export function FileReview({ flow, file }: { flow: ImportFlow; file: PendingFile }): JSX.Element {
  const { handle, options, inspection } = file;
  const { name, format, sizeBytes, encoding, problem, table, savedMapping } = inspection;
  const [editing, setEditing] = useState(table !== null && (problem !== null || flow.files.value.length === 1));
  const setMapping = (mapping?: TableMapping): void => void flow.correct(handle, { ...options, mapping });
  const correct = (changes: TableMapping): void =>
    setMapping(mergeMappings(options.mapping ?? (savedMapping && table ? table.mapping : {}), changes));
  return (
    <section class="file-review" aria-label={name}>
      <div class="row">
        <h3 class="user-text">{name}</h3>
        <Badge tone={problem ? 'error' : 'good'}>{format ?? 'not readable'}</Badge>
        <span class="muted small">{byteText(sizeBytes)}</span>
        {savedMapping && <span class="muted small">read with your mapping “{savedMapping}”</span>}
        <span class="push-right" />
        {table && (
          <Button kind="quiet" icon="settings" pressed={editing} onClick={() => setEditing(!editing)}>
            Columns
          </Button>
        )}
        <Button kind="quiet" icon="close" label={`Leave out ${name}`} onClick={() => flow.remove(handle)} />
      </div>
      {problem && <Callout tone="error">{withoutFlags(problem)}</Callout>}
      {inspection.members && (
        <p class="muted small user-text">
          {inspection.members.map((member) => `${member.name}: ${member.format}`).join(' · ')}
        </p>
      )}
      {table && <Questions asked={table.questions} correct={correct} />}
      {table && !editing && <p class="muted small">{mappingSummary(table)}</p>}
      {[...(table?.notes ?? []), ...(inspection.notes ?? [])].map((note) => (
        <p key={note} class="muted small">
          {withoutFlags(note)}
        </p>
      ))}
      {table && editing && (
        <>
          <MappingEditor table={table} correct={correct}>
            {encoding && (
              <Select
                label="Text encoding"
                value={encoding}
                choices={[...new Set([encoding, ...ENCODINGS])].map((value) => ({ value, label: value }))}
                onChange={(chosen) => flow.correct(handle, { encoding: chosen })}
              />
            )}
          </MappingEditor>
          <SavedMappings mapping={table.mapping} applied={savedMapping} apply={setMapping} />
        </>
      )}
    </section>
  );
}

function mappingSummary({ mapping }: TableInspection): string {
  return QUANTITY_NAMES.flatMap((quantity) => {
    const choice = mapping.columns?.[quantity];
    return choice ? [`${QUANTITIES[quantity].label}: ${choice.column}${choice.unit ? ` (${choice.unit})` : ''}`] : [];
  }).join(' · ');
}

/** A question that was answered is no longer asked, but stays here so that the answer can be changed. */
function Questions({
  asked,
  correct,
}: {
  asked: MappingQuestion[];
  correct(changes: TableMapping): void;
}): JSX.Element {
  const answered = useRef(new Map<string, { question: MappingQuestion; index: number }>()).current;
  const shown = new Map([...answered.values()].map(({ question }) => [question.question, question]));
  for (const question of asked) shown.set(question.question, question);
  return (
    <>
      {[...shown.keys()].sort().map((text) => {
        const question = shown.get(text) as MappingQuestion;
        const index = asked.includes(question) ? -1 : answered.get(text)?.index;
        const answers = question.answers.map(({ label, mapping }, i) => (
          <Button
            key={label}
            pressed={i === index}
            onClick={() => {
              answered.set(text, { question, index: i });
              correct(mapping);
            }}
          >
            {label}
          </Button>
        ));
        return (
          <Callout
            key={text}
            tone={index === -1 ? 'warning' : 'good'}
            actions={<div class="row answers">{answers}</div>}
          >
            {text} {index === -1 && <span class="muted">Assumed: {question.answers[0].label}.</span>}
          </Callout>
        );
      })}
    </>
  );
}
