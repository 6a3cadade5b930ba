import type { JSX } from 'preact';
import { useContext, useEffect, useState } from 'preact/hooks';
import type { SavedMapping } from '../../../shared/contract/catalogue.ts';
import type { TableMapping } from '../../../shared/decode/tables/mapping/mapping.ts';
import { tableMappingSchema } from '../../../shared/decode/tables/mapping/mapping-schema.ts';
import { Button, Runner } from '../../components/button.tsx';
import { NameField, Select } from '../../components/fields.tsx';
import { api } from '../../connection/connection.ts';
import { saveBytes } from '../../connection/files.ts';

interface SavedMappingsProps {
  mapping: TableMapping;
  /** The saved mapping that was recognised, or null. */
  applied: string | null;
  apply(mapping: TableMapping): void;
}

export function SavedMappings({ mapping, applied, apply }: SavedMappingsProps): JSX.Element {
  const [saved, setSaved] = useState<SavedMapping[]>([]);
  const [name, setName] = useState(applied ?? '');
  const run = useContext(Runner);
  async function change(action?: Promise<unknown>): Promise<void> {
    await action;
    setSaved(await api.listMappings());
  }
  useEffect(() => void run(change), []);
  const namesake = saved.find((entry) => entry.name === name.trim());
  // The schema puts the keys in the order that a stored mapping has.
  const isSaved = JSON.stringify(namesake?.mapping) === JSON.stringify(tableMappingSchema.safeParse(mapping).data);
  function choose(chosen: SavedMapping | null): void {
    setName(chosen?.name ?? '');
    apply(chosen?.mapping ?? {});
  }
  const download = (): unknown => saveBytes(`${name || 'mapping'}.json`, `${JSON.stringify(mapping, null, 2)}\n`);
  return (
    <div class="field-row">
      {saved.length > 0 && (
        <Select
          label="Start from"
          none="The guess"
          choices={saved}
          text={(entry) => entry.name}
          value={namesake ?? null}
          onChange={choose}
        />
      )}
      <NameField label="Mapping name" placeholder="To use it next time" value={name} onChange={setName} />
      <Button disabled={name.trim() === '' || isSaved} onClick={() => change(api.saveMapping(name, mapping))}>
        {isSaved ? 'Mapping saved' : 'Save mapping'}
      </Button>
      {namesake && (
        <Button kind="quiet" icon="trash" label={`Forget ${name}`} onClick={() => change(api.deleteMapping(name))} />
      )}
      <span class="push-right" />
      <Button kind="quiet" icon="download" onClick={download}>
        For the command line
      </Button>
    </div>
  );
}
