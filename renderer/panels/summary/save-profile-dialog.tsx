import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { voidsFigures } from '../../../shared/analysis/diagnosis/ranking.ts';
import { profileFromAnalysis, worthSaving } from '../../../shared/output/answer/fitted-profile.ts';
import { doubtsText } from '../../../shared/output/wording/findings/word-findings.ts';
import { Button } from '../../components/button.tsx';
import { Callout } from '../../components/callout.tsx';
import { Dialog } from '../../components/dialog.tsx';
import { TextField } from '../../components/fields.tsx';
import { api } from '../../connection/connection.ts';
import { notify } from '../../connection/notices.ts';
import type { AnalysisFigures, DriveFacts } from '../../state/exploration/analyst/examination.ts';
import type { Exploration } from '../../state/exploration/exploration.ts';
import { profiles } from '../../state/session/profiles.ts';
import { useSubmit } from '../catalogue/recording-dialogs.tsx';

interface SaveProfileProps {
  exploration: Exploration;
  drive: DriveFacts;
  analysis: AnalysisFigures;
  onClose(): void;
}

export function SaveProfileDialog({ exploration, drive, analysis, onClose }: SaveProfileProps): JSX.Element {
  const [name, setName] = useState('');
  const [vehicle, setVehicle] = useState(exploration.entry?.vehicle ?? '');
  const [submit, problem] = useSubmit(onClose);
  const replaces = profiles.value.some((profile) => profile.name === name.trim());
  const fitted = { ...analysis, refined: analysis.calibrated };
  const doubt = analysis.findings.find(voidsFigures)?.message ?? doubtsText(analysis.calibrated);
  async function save(): Promise<void> {
    const origin = { sensor: analysis.source, inputs: drive.inputs, simulated: drive.simulated };
    await api.saveProfile(
      profileFromAnalysis(fitted, { name, vehicle, ...origin, createdUtc: new Date().toISOString() }),
    );
    notify(`Saved the profile “${name.trim()}”.`, 'good');
  }
  return (
    <Dialog
      title="Save the fit as a profile"
      onClose={onClose}
      onSubmit={() => submit(save)}
      actions={
        <>
          <Button onClick={onClose}>Cancel</Button>
          <Button kind="primary" submit disabled={name.trim() === ''}>
            {replaces ? 'Replace' : 'Save'}
          </Button>
        </>
      }
    >
      <TextField label="Profile name" maxLength={200} placeholder="Test van, roof" value={name} onInput={setName} />
      <TextField label="Vehicle" maxLength={200} value={vehicle} onInput={setVehicle} />
      {!worthSaving(fitted) && (
        <Callout tone="info">No fit improves the heading on this drive, so only the bias is saved.</Callout>
      )}
      {doubt && <Callout tone="warning">{doubt}</Callout>}
      {replaces && <Callout tone="warning">A profile has this name already, and will be replaced.</Callout>}
      {problem}
    </Dialog>
  );
}
