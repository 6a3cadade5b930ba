import type { JSX } from 'preact';
import { LONGEST_STEP_S, MOST_LEGS, type Plan } from '../../../../shared/analysis/types/test-definition.ts';
import { FIX_QUALITY } from '../../../../shared/model/sink.ts';
import { Button } from '../../../components/button.tsx';
import { Callout } from '../../../components/callout.tsx';
import { Checkbox, NumberField, OptionalNumber, Select } from '../../../components/fields.tsx';
import { FASTEST_MPS, SpeedField } from '../../../components/speed-fields.tsx';
import { Table, type TableColumn } from '../../../components/table.tsx';
import { FIX_LABELS } from '../../../panels/session/link-wording.ts';
import { speedText, speedUnit } from '../../../preferences/speed-unit.ts';
import { changeTest, chosenTest } from '../../../state/session/tests.ts';

type Leg = Plan['legs'][number];

const SLOWEST_LEG_MPS = 0.5;
const NEXT_LEG_FASTER_MPS = 5;

function change(changes: Partial<Plan>): void {
  changeTest({ plan: { ...chosenTest.value.plan, ...changes } });
}

function changeLeg(index: number, changes: Partial<Leg>): void {
  change({ legs: chosenTest.value.plan.legs.map((leg, i) => (i === index ? { ...leg, ...changes } : leg)) });
}

function addLeg(): void {
  const { legs } = chosenTest.value.plan;
  const last = legs[legs.length - 1];
  change({ legs: [...legs, { ...last, speedMps: Math.min(FASTEST_MPS, last.speedMps + NEXT_LEG_FASTER_MPS) }] });
}

function legColumns({ legs, tolerancePercent }: Plan): TableColumn<Leg>[] {
  const { label } = speedUnit.value;
  const share = tolerancePercent / 100;
  return [
    { header: 'Leg', cell: (_, i) => <strong>{i + 1}</strong> },
    {
      header: 'Speed',
      cell: ({ speedMps }, i) => (
        <SpeedField
          label={`Speed of leg ${i + 1}`}
          labelAt="hidden"
          minMps={SLOWEST_LEG_MPS}
          valueMps={speedMps}
          onChange={(speedMps) => changeLeg(i, { speedMps })}
        />
      ),
    },
    {
      header: 'Usable time',
      cell: ({ usableS }, i) => (
        <NumberField
          label={`Usable time of leg ${i + 1}`}
          labelAt="hidden"
          unit="s"
          min={1}
          max={LONGEST_STEP_S}
          value={usableS}
          onChange={(value) => changeLeg(i, { usableS: value })}
        />
      ),
    },
    {
      header: 'Counts from',
      cell: ({ speedMps }) => `${speedText(speedMps * (1 - share))} to ${speedText(speedMps * (1 + share))} ${label}`,
    },
    { header: 'Distance', numeric: true, cell: (leg) => `${((leg.speedMps * leg.usableS) / 1000).toFixed(1)} km` },
    {
      header: <span class="visually-hidden">Remove</span>,
      numeric: true,
      cell: (leg, i) => (
        <Button
          kind="quiet"
          icon="trash"
          label={`Remove leg ${i + 1}`}
          disabled={legs.length === 1}
          onClick={() => change({ legs: legs.filter((other) => other !== leg) })}
        />
      ),
    },
  ];
}

export function PlanEditor(): JSX.Element {
  const { restS, legs, tolerancePercent } = chosenTest.value.plan;
  return (
    <section class="test-part" aria-label="Plan">
      <div class="row plan-fields">
        <NumberField
          label="Rest first, parked"
          unit="min"
          min={0}
          max={LONGEST_STEP_S / 60}
          value={restS / 60}
          onChange={(minutes) => change({ restS: 60 * minutes })}
        />
        <NumberField
          label="Speed tolerance"
          unit="%"
          min={1}
          max={50}
          value={tolerancePercent}
          onChange={(value) => change({ tolerancePercent: value })}
        />
        <span class="push-right" />
        <Button icon="plus" disabled={legs.length >= MOST_LEGS} onClick={addLeg}>
          Add a leg
        </Button>
      </div>
      {restS === 0 && (
        <Callout tone="info">Without a rest, the GNSS error needs the profile’s stationary sigma.</Callout>
      )}
      <Table caption="Legs" columns={legColumns(chosenTest.value.plan)} rows={legs} />
    </section>
  );
}

const FIX_CHOICES = FIX_LABELS.map((label, value) => ({
  value,
  label: value === FIX_QUALITY.none ? 'Any' : label,
})).filter(({ value }) => value !== FIX_QUALITY.estimated);

const OPTIONAL = { unset: null, min: 0.001, placeholder: 'none' };

export function LimitFields(): JSX.Element {
  const { limits } = chosenTest.value;
  const change = (changes: Partial<typeof limits>): void => changeTest({ limits: { ...limits, ...changes } });
  const limit = (
    name: 'maxRmsDeg' | 'maxBiasDeg' | 'maxSigmaMagDeg' | 'maxSigmaGnssDeg',
    label: string,
  ): JSX.Element => (
    <OptionalNumber
      {...OPTIONAL}
      label={label}
      unit="°"
      max={180}
      value={limits[name]}
      onChange={(value) => change({ [name]: value })}
    />
  );
  return (
    <section class="test-part" aria-label="Limits for a pass">
      <h3>Limits for a pass</h3>
      <div class="row plan-fields">
        {limit('maxRmsDeg', 'Largest RMS as installed')}
        {limit('maxBiasDeg', 'Largest bias')}
        {limit('maxSigmaMagDeg', 'Largest σ at rest')}
        {limit('maxSigmaGnssDeg', 'Largest σ GNSS')}
        {limits.maxSigmaGnssDeg !== null && (
          <SpeedField
            label="in bands from"
            valueMps={limits.fromSpeedMps}
            onChange={(fromSpeedMps) => change({ fromSpeedMps })}
          />
        )}
      </div>
    </section>
  );
}

export function SelectionFields(): JSX.Element {
  const { selection, minSpeedMps } = chosenTest.value;
  const change = (changes: Partial<typeof selection>): void => changeTest({ selection: { ...selection, ...changes } });
  return (
    <details class="test-part">
      <summary>What is compared</summary>
      <div class="row plan-fields">
        <SpeedField label="Least speed" valueMps={minSpeedMps} onChange={(mps) => changeTest({ minSpeedMps: mps })} />
        <OptionalNumber
          {...OPTIONAL}
          label="Fastest turn"
          unit="°/s"
          max={1000}
          value={selection.maxTurnRateDegps}
          onChange={(maxTurnRateDegps) => change({ maxTurnRateDegps })}
        />
        <OptionalNumber
          {...OPTIONAL}
          label="Largest field error"
          unit="%"
          max={1000}
          value={selection.maxFieldErrorPercent}
          onChange={(maxFieldErrorPercent) => change({ maxFieldErrorPercent })}
        />
        <Select<number>
          label="Least fix"
          value={selection.minFixQuality ?? FIX_QUALITY.none}
          choices={FIX_CHOICES}
          onChange={(quality) => change({ minFixQuality: quality || null })}
        />
      </div>
      <div class="row plan-fields">
        <Checkbox
          label="Leave out reversing"
          checked={selection.excludeReversing}
          onChange={(excludeReversing) => change({ excludeReversing })}
        />
        <Checkbox
          label="Leave out magnetic disturbances"
          checked={selection.excludeDisturbed}
          onChange={(excludeDisturbed) => change({ excludeDisturbed })}
        />
      </div>
    </details>
  );
}
