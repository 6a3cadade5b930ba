import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Button } from '../../../components/button.tsx';
import { Checkbox, Select } from '../../../components/fields.tsx';
import type { DriveFacts } from '../../../state/exploration/analyst/examination.ts';
import type { Exploration } from '../../../state/exploration/exploration.ts';
import { profiles } from '../../../state/session/profiles.ts';
import { SaveProfileDialog } from './save-profile-dialog.tsx';
import { OptionalNumber, SettingGroup } from './setting-fields.tsx';

export function CalibrationSettings({
  exploration,
  drive,
}: {
  exploration: Exploration;
  drive: DriveFacts;
}): JSX.Element {
  const [saving, setSaving] = useState(false);
  const settings = exploration.settings.value;
  const analysis = exploration.findings.value?.analysis;
  const auto = (
    name: 'declinationDeg' | 'biasDeg' | 'sigmaMagDeg' | 'sigmaVelocityMps',
    label: string,
    unit: string,
    min: number,
    max: number,
  ): JSX.Element => (
    <OptionalNumber
      {...{ label, unit, min, max }}
      unset="auto"
      placeholder="auto"
      value={settings[name]}
      onChange={(value) => exploration.change({ [name]: value })}
    />
  );
  return (
    <SettingGroup title="Calibration" open>
      <ProfileSelect exploration={exploration} />
      {auto('declinationDeg', 'Declination', '° E', -180, 180)}
      {auto('biasDeg', 'Mounting bias', '°', -360, 360)}
      {auto('sigmaMagDeg', 'Compass σ at rest', '°', 0, 180)}
      {auto('sigmaVelocityMps', 'Velocity σ', 'm/s', 0.0001, 100)}
      <Checkbox
        label="Refine: iron, deviation, latency"
        checked={settings.refine}
        onChange={(refine) => exploration.change({ refine })}
      />
      <Button disabled={!analysis} onClick={() => setSaving(true)}>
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
