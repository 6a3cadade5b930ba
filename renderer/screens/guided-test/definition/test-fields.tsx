import type { JSX } from 'preact';
import { LONGEST_STEP_S, MOST_LEGS, type Plan } from '../../../../shared/analysis/types/test-definition.ts';
import { type Binder, binder, partsOf } from '../../../components/binding.ts';
import { Button } from '../../../components/button.tsx';
import { Callout } from '../../../components/callout.tsx';
import { Checkbox, NumberField } from '../../../components/fields.tsx';
import { FixSelect } from '../../../components/setting-selects.tsx';
import { FASTEST_MPS, SpeedField } from '../../../components/speed-fields.tsx';
import { Table, type TableColumn } from '../../../components/table.tsx';
import { speedText, speedWithUnit } from '../../../preferences/speed-unit.ts';
import { changeTest, chosenTest } from '../../../state/session/tests.ts';

type Leg = Plan['legs'][number];

const SLOWEST_LEG_MPS = 0.5;
const NEXT_LEG_FASTER_MPS = 5;

function change(changes: Partial<Plan>): void {
  changeTest({ plan: { ...chosenTest.value.plan, ...changes } });
}

function addLeg(): void {
  const { legs } = chosenTest.value.plan;
  const last = legs[legs.length - 1];
  change({ legs: [...legs, { ...last, speedMps: Math.min(FASTEST_MPS, last.speedMps + NEXT_LEG_FASTER_MPS) }] });
}

function legColumns({ legs, tolerancePercent }: Plan): TableColumn<Leg>[] {
  const share = tolerancePercent / 100;
  const leg = (i: number): Binder<Leg> =>
    partsOf({ value: legs[i], onChange: (one) => change({ legs: legs.with(i, one) }) });
  const time = { labelAt: 'hidden', unit: 's', min: 1, max: LONGEST_STEP_S } as const;
  const speed = { labelAt: 'hidden', min: SLOWEST_LEG_MPS } as const;
  return [
    { header: 'Leg', cell: (_, i) => <strong>{i + 1}</strong> },
    {
      header: 'Speed',
      cell: (_, i) => <SpeedField label={`Speed of leg ${i + 1}`} {...speed} {...leg(i)('speedMps')} />,
    },
    {
      header: 'Usable time',
      cell: (_, i) => <NumberField label={`Usable time of leg ${i + 1}`} {...time} {...leg(i)('usableS')} />,
    },
    {
      header: 'Counts from',
      cell: ({ speedMps }) => `${speedText(speedMps * (1 - share))} to ${speedWithUnit(speedMps * (1 + share))}`,
    },
    { header: 'Distance', numeric: true, cell: (leg) => `${((leg.speedMps * leg.usableS) / 1000).toFixed(1)} km` },
    {
      header: <span class="visually-hidden">Remove</span>,
      numeric: true,
      cell: (_, i) => (
        <Button
          kind="quiet"
          icon="trash"
          label={`Remove leg ${i + 1}`}
          disabled={legs.length === 1}
          onClick={() => change({ legs: legs.toSpliced(i, 1) })}
        />
      ),
    },
  ];
}

export function PlanEditor(): JSX.Element {
  const { plan } = chosenTest.value;
  const { restS, legs } = plan;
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
        <NumberField label="Speed tolerance" unit="%" min={1} max={50} {...binder(plan, change)('tolerancePercent')} />
        <span class="push-right" />
        <Button icon="plus" disabled={legs.length >= MOST_LEGS} onClick={addLeg}>
          Add a leg
        </Button>
      </div>
      {restS === 0 && (
        <Callout tone="info">Without a rest, the GNSS error needs the profile’s stationary sigma.</Callout>
      )}
      <Table caption="Legs" columns={legColumns(plan)} rows={legs} />
    </section>
  );
}

const OPTIONAL = { unset: null, min: 0.001 };

export function LimitFields(): JSX.Element {
  const limit = partsOf(binder(chosenTest.value, changeTest)('limits'));
  const angle = { ...OPTIONAL, unit: '°', max: 180 };
  return (
    <section class="test-part" aria-label="Limits for a pass">
      <h3>Limits for a pass</h3>
      <div class="row plan-fields">
        <NumberField label="Largest RMS as installed" {...angle} {...limit('maxRmsDeg')} />
        <NumberField label="Largest bias" {...angle} {...limit('maxBiasDeg')} />
        <NumberField label="Largest σ at rest" {...angle} {...limit('maxSigmaMagDeg')} />
        <NumberField label="Largest σ GNSS" {...angle} {...limit('maxSigmaGnssDeg')} />
        {limit('maxSigmaGnssDeg').value !== null && <SpeedField label="in bands from" {...limit('fromSpeedMps')} />}
      </div>
    </section>
  );
}

export function SelectionFields(): JSX.Element {
  const field = binder(chosenTest.value, changeTest);
  const selection = partsOf(field('selection'));
  const largest = { ...OPTIONAL, max: 1000 };
  return (
    <details class="test-part">
      <summary>What is compared</summary>
      <div class="row plan-fields">
        <SpeedField label="Least speed" {...field('minSpeedMps')} />
        <NumberField label="Fastest turn" unit="°/s" {...largest} {...selection('maxTurnRateDegps')} />
        <NumberField label="Largest field error" unit="%" {...largest} {...selection('maxFieldErrorPercent')} />
        <FixSelect {...selection('minFixQuality')} />
      </div>
      <div class="row plan-fields">
        <Checkbox label="Leave out reversing" {...selection('excludeReversing')} />
        <Checkbox label="Leave out magnetic disturbances" {...selection('excludeDisturbed')} />
      </div>
    </details>
  );
}
