import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { type TestDefinition, testFromJson, testToJson } from '../../../../shared/analysis/types/test-definition.ts';
import { Button } from '../../../components/button.tsx';
import { Card } from '../../../components/card.tsx';
import { confirmed } from '../../../components/confirmation.tsx';
import { Dialog } from '../../../components/dialog.tsx';
import { Select, TextField } from '../../../components/fields.tsx';
import { attempt } from '../../../connection/notices.ts';
import { pickSmallText, saveJson } from '../../../connection/settings-files.ts';
import {
  addTest,
  changeTest,
  chooseTest,
  chosenTest,
  deleteTest,
  isBuiltIn,
  tests,
} from '../../../state/session/tests.ts';
import { LimitFields, PlanEditor, SelectionFields } from './test-fields.tsx';

async function importTest(): Promise<void> {
  const file = await pickSmallText('a test definition', '.json');
  if (file) addTest(testFromJson(file.text, file.name));
}

async function askToDelete(test: TestDefinition): Promise<void> {
  const text = 'Recordings that were made with it keep their selection and limits.';
  if (await confirmed({ title: `Delete “${test.name}”?`, text, accept: 'Delete', decline: 'Keep it' }))
    deleteTest(test);
}

function NameDialog({ onClose }: { onClose(): void }): JSX.Element {
  const [typed, setTyped] = useState(chosenTest.value.name);
  const name = typed.trim();
  const taken = tests.value.some((test) => test.name === name && test !== chosenTest.value);
  function rename(): void {
    changeTest({ name });
    onClose();
  }
  const actions = (
    <>
      <Button kind="primary" submit disabled={name === ''}>
        Rename
      </Button>
      <Button onClick={onClose}>Cancel</Button>
    </>
  );
  return (
    <Dialog title="Name the test" onClose={onClose} onSubmit={rename} actions={actions}>
      <TextField
        label="Name"
        value={typed}
        maxLength={190}
        onInput={setTyped}
        problem={taken && 'Another test has this name.'}
      />
    </Dialog>
  );
}

export function TestCard(): JSX.Element {
  const [naming, setNaming] = useState(false);
  const test = chosenTest.value;
  const builtIn = isBuiltIn(test);
  const actions = (
    <>
      <Select
        label="Test"
        labelAt="hidden"
        value={test.name}
        choices={tests.value.map(({ name }) => ({ value: name, label: name }))}
        onChange={chooseTest}
      />
      {!builtIn && <Button kind="quiet" icon="pencil" label="Rename the test" onClick={() => setNaming(true)} />}
      {!builtIn && <Button kind="quiet" icon="trash" label="Delete the test" onClick={() => askToDelete(test)} />}
      <Button icon="upload" onClick={() => attempt(importTest)}>
        Import
      </Button>
      <Button icon="download" onClick={() => attempt(() => saveJson(test.name, testToJson(test)))}>
        Export
      </Button>
    </>
  );
  return (
    <Card title="Definition" class="test-definition" actions={actions}>
      <PlanEditor />
      <LimitFields />
      <SelectionFields />
      {naming && <NameDialog onClose={() => setNaming(false)} />}
    </Card>
  );
}
