import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { SavedMapping } from '../../../shared/contract/catalogue.ts';
import type { TableMapping } from '../../../shared/decode/tables/mapping/mapping.ts';
import { tableMappingSchema } from '../../../shared/decode/tables/mapping/mapping-schema.ts';
import { Button } from '../../components/button.tsx';
import { Select, TextField } from '../../components/fields.tsx';
import { api } from '../../connection/connection.ts';
import { saveBytes } from '../../connection/files.ts';
import { useSubmit } from '../catalogue/recording-dialogs.tsx';

interface SavedMappingsProps {
  mapping: TableMapping;
  /** The saved mapping that was recognised, or null. */
  applied: string | null;
  apply(mapping: TableMapping): void;
}

export function SavedMappings({ mapping, applied, apply }: SavedMappingsProps): JSX.Element {
  const [saved, setSaved] = useState<SavedMapping[]>([]);
  const [name, setName] = useState(applied ?? '');
  const [submit, problem] = useSubmit(() => {});
  function change(action?: Promise<unknown>): void {
    submit(async () => {
      await action;
      setSaved(await api.listMappings());
    });
  }
  useEffect(() => change(), []);
  const namesake = saved.find((entry) => entry.name === name.trim());
  // The schema puts the keys in the order that a stored mapping has.
  const isSaved = JSON.stringify(namesake?.mapping) === JSON.stringify(tableMappingSchema.safeParse(mapping).data);
  function choose(chosen: string): void {
    setName(chosen);
    apply(saved.find((entry) => entry.name === chosen)?.mapping ?? {});
  }
  return (
    <>
      <div class="field-row">
        {saved.length > 0 && (
          <Select
            label="Start from"
            value={namesake?.name ?? ''}
            choices={[
              { value: '', label: 'The guess' },
              ...saved.map((entry) => ({ value: entry.name, label: entry.name })),
            ]}
            onChange={choose}
          />
        )}
        <TextField
          label="Mapping name"
          placeholder="To use it next time"
          maxLength={200}
          value={name}
          onInput={setName}
        />
        <Button disabled={name.trim() === '' || isSaved} onClick={() => change(api.saveMapping(name, mapping))}>
          {isSaved ? 'Mapping saved' : 'Save mapping'}
        </Button>
        {namesake && (
          <Button kind="quiet" icon="trash" label={`Forget ${name}`} onClick={() => change(api.deleteMapping(name))} />
        )}
        <span class="push-right" />
        <Button
          kind="quiet"
          icon="download"
          onClick={() => submit(() => saveBytes(`${name || 'mapping'}.json`, `${JSON.stringify(mapping, null, 2)}\n`))}
        >
          For the command line
        </Button>
      </div>
      {problem}
    </>
  );
}
