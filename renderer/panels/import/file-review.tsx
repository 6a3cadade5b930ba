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
import { Badge } from '../../components/badge.tsx';
import { Button } from '../../components/button.tsx';
import { Callout } from '../../components/callout.tsx';
import { Select } from '../../components/fields.tsx';
import { Sentences } from '../../components/worded.tsx';
import type { ImportFlow, PendingFile } from '../../state/catalogue/import-flow.ts';
import { MappingEditor, type MappingProps } from './mapping-editor.tsx';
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
      <Callout tone="error">{problem}</Callout>
      {inspection.members && (
        <p class="muted small user-text">
          {inspection.members.map((member) => `${member.name}: ${member.format}`).join(' · ')}
        </p>
      )}
      {table && <Questions table={table} correct={correct} />}
      {table && !editing && <p class="muted small">{mappingSummary(table)}</p>}
      <Sentences look="muted small" texts={[...(table?.notes ?? []), ...(inspection.notes ?? [])]} />
      {table && editing && (
        <>
          <MappingEditor table={table} correct={correct}>
            {encoding && (
              <Select
                label="Text encoding"
                value={encoding}
                choices={[...new Set([encoding, ...ENCODINGS])]}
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
function Questions({ table: { questions }, correct }: MappingProps): JSX.Element[] {
  const answered = useRef(new Map<string, MappingQuestion & { chosen?: number }>()).current;
  const shown = new Map(answered);
  for (const asked of questions) shown.set(asked.question, asked);
  return [...shown.values()]
    .sort((a, b) => (a.question < b.question ? -1 : 1))
    .map(({ question, answers, chosen }) => {
      function choose(index: number): void {
        answered.set(question, { question, answers, chosen: index });
        correct(answers[index].mapping);
      }
      const buttons = answers.map(({ label }, i) => (
        <Button key={label} pressed={i === chosen} onClick={() => choose(i)}>
          {label}
        </Button>
      ));
      const isOpen = chosen === undefined;
      return (
        <Callout key={question} tone={isOpen ? 'warning' : 'good'} actions={<div class="row answers">{buttons}</div>}>
          {question} {isOpen && <span class="muted">Assumed: {answers[0].label}.</span>}
        </Callout>
      );
    });
}
