import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { forbidsCalibration } from '../../../../shared/analysis/diagnosis/ranking.ts';
import { profileStatusText } from '../../../../shared/output/wording/installation.ts';
import { capitalised } from '../../../../shared/output/wording/table.ts';
import { Button } from '../../../components/button.tsx';
import { OptionalNumber, Select } from '../../../components/fields.tsx';
import { SaveProfileDialog } from '../../../panels/summary/save-profile-dialog.tsx';
import { speedUnit } from '../../../preferences/speed-unit.ts';
import type { DriveFacts } from '../../../state/exploration/analyst/examination.ts';
import type { Exploration } from '../../../state/exploration/exploration.ts';
import { profiles } from '../../../state/session/profiles.ts';
import { SettingGroup } from './setting-fields.tsx';

export function CalibrationSettings({
  exploration,
  drive,
}: {
  exploration: Exploration;
  drive: DriveFacts;
}): JSX.Element {
  const [saving, setSaving] = useState(false);
  const settings = exploration.settings.value;
  const analysis = exploration.examination.value?.analysis;
  const auto = (
    name: 'declinationDeg' | 'biasDeg' | 'sigmaMagDeg' | 'sigmaVelocityMps',
    label: string,
    unit: string,
    min: number,
    max: number,
    scale = 1,
  ): JSX.Element => (
    <OptionalNumber
      labelAt="inline"
      {...{ label, unit, min, max }}
      unset="auto"
      placeholder="auto"
      value={settings[name] === 'auto' ? 'auto' : settings[name] * scale}
      onChange={(value) => exploration.change({ [name]: value === 'auto' ? value : value / scale })}
    />
  );
  return (
    <SettingGroup title="Calibration" open>
      <ProfileSelect exploration={exploration} />
      {analysis?.profileTrial && <p class="muted small">{capitalised(profileStatusText(analysis.profileTrial))}</p>}
      {auto('declinationDeg', 'Declination', '° E', -180, 180)}
      {auto('biasDeg', 'Bias to remove', '°', -360, 360)}
      {auto('sigmaMagDeg', 'Compass σ at rest', '°', 0, 180)}
      {auto('sigmaVelocityMps', 'Velocity σ', speedUnit.value.label, 0.0001, 100, speedUnit.value.perMps)}
      <Button disabled={!analysis || analysis.findings.some(forbidsCalibration)} onClick={() => setSaving(true)}>
        Save the fit as a profile…
      </Button>
      {saving && analysis && (
        <SaveProfileDialog
          exploration={exploration}
          drive={drive}
          analysis={analysis}
          onClose={() => setSaving(false)}
        />
      )}
    </SettingGroup>
  );
}

/** A recording keeps its own copy of a profile, which stays on offer when the stored one has changed or gone. */
function ProfileSelect({ exploration }: { exploration: Exploration }): JSX.Element {
  const { profile } = exploration.settings.value;
  const [kept] = useState(profile);
  const stored = profiles.value.map((candidate) => ({ candidate, label: candidate.name }));
  const same = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);
  const offers = [{ candidate: null, label: 'None' }, ...stored];
  for (const candidate of [kept, profile]) {
    if (candidate && !offers.some((offer) => same(offer.candidate, candidate)))
      offers.push({ candidate, label: `${candidate.name} (as kept here)` });
  }
  return (
    <Select
      label="Profile"
      labelAt="inline"
      value={offers.findIndex(({ candidate }) => same(candidate, profile))}
      choices={offers.map(({ label }, value) => ({ value, label }))}
      onChange={(index) => exploration.change({ profile: offers[index].candidate })}
    />
  );
}
