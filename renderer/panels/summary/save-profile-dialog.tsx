import type { JSX } from 'preact';
import { voidsFigures } from '../../../shared/analysis/diagnosis/ranking.ts';
import { profileFromAnalysis, worthSaving } from '../../../shared/output/answer/fitted-profile.ts';
import { doubtsText } from '../../../shared/output/wording/findings/word-findings.ts';
import { useForm } from '../../components/binding.ts';
import { Callout } from '../../components/callout.tsx';
import { Dialog, showDialog } from '../../components/dialog.tsx';
import { NameField } from '../../components/fields.tsx';
import { api } from '../../connection/connection.ts';
import { notify } from '../../connection/notices.ts';
import { profiles } from '../../state/session/profiles.ts';
import type { Explored } from './explored.ts';

export function offerProfile({ exploration, drive }: Explored): Promise<void> {
  return showDialog(<SaveProfileDialog exploration={exploration} drive={drive} />);
}

/** It follows the analysis, which a setting typed just before may still be changing. */
function SaveProfileDialog({ exploration, drive }: Explored): JSX.Element {
  const [{ name, vehicle }, field] = useForm({ name: '', vehicle: exploration.entry?.vehicle ?? '' });
  const analysis = exploration.examination.value?.analysis;
  const title = 'Save the fit as a profile';
  if (!analysis) return <Dialog title={title}>These settings leave nothing to fit.</Dialog>;
  const replaces = profiles.value.some((profile) => profile.name === name.trim());
  const fitted = { ...analysis, refined: analysis.calibrated };
  const doubt = analysis.findings.find(voidsFigures)?.message ?? doubtsText(analysis.calibrated);
  const origin = { sensor: analysis.source, inputs: drive.inputs, simulated: drive.simulated };
  async function save(): Promise<void> {
    const createdUtc = new Date().toISOString();
    await api.saveProfile(profileFromAnalysis(fitted, { name, vehicle, ...origin, createdUtc }));
    notify(`Saved the profile “${name.trim()}”.`, 'good');
  }
  return (
    <Dialog title={title} accept={replaces ? 'Replace' : 'Save'} disabled={name.trim() === ''} onAccept={save}>
      <NameField label="Profile name" placeholder="Test van, roof" {...field('name')} />
      <NameField label="Vehicle" {...field('vehicle')} />
      {!worthSaving(fitted) && (
        <Callout tone="info">No fit improves the heading on this drive, so only the bias is saved.</Callout>
      )}
      <Callout tone="warning">{doubt}</Callout>
      {replaces && <Callout tone="warning">A profile has this name already, and will be replaced.</Callout>}
    </Dialog>
  );
}
