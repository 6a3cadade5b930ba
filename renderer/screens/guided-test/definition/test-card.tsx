import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { type TestDefinition, testFromJson, testToJson } from '../../../../shared/analysis/types/test-definition.ts';
import { Button } from '../../../components/button.tsx';
import { Card } from '../../../components/card.tsx';
import { confirmed } from '../../../components/confirmation.tsx';
import { Dialog, showDialog } from '../../../components/dialog.tsx';
import { Select, TextField } from '../../../components/fields.tsx';
import { pickSmallText, saveJson } from '../../../connection/settings-files.ts';
import {
  addTest,
  changeTest,
  chooseTest,
  chosenTest,
  deleteTest,
  isBuiltIn,
  testNames,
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

function NameDialog(): JSX.Element {
  const [typed, setTyped] = useState(chosenTest.value.name);
  const name = typed.trim();
  const problem = name !== chosenTest.value.name && testNames().includes(name) && 'Another test has this name.';
  return (
    <Dialog title="Name the test" accept="Rename" disabled={name === ''} onAccept={() => changeTest({ name })}>
      <TextField label="Name" value={typed} maxLength={190} onChange={setTyped} problem={problem} />
    </Dialog>
  );
}

export function TestCard(): JSX.Element {
  const rename = (): unknown => showDialog(<NameDialog />);
  const test = chosenTest.value;
  const builtIn = isBuiltIn(test);
  const actions = (
    <>
      <Select label="Test" labelAt="hidden" value={test.name} choices={testNames()} onChange={chooseTest} />
      {!builtIn && <Button kind="quiet" icon="pencil" label="Rename the test" onClick={rename} />}
      {!builtIn && <Button kind="quiet" icon="trash" label="Delete the test" onClick={() => askToDelete(test)} />}
      <Button icon="upload" onClick={importTest}>
        Import
      </Button>
      <Button icon="download" onClick={() => saveJson(test.name, testToJson(test))}>
        Export
      </Button>
    </>
  );
  return (
    <Card title="Definition" class="test-definition" actions={actions}>
      <PlanEditor />
      <LimitFields />
      <SelectionFields />
    </Card>
  );
}
