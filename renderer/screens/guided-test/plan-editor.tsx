import type { JSX } from 'preact';
import { Button } from '../../components/button.tsx';
import { Callout } from '../../components/callout.tsx';
import { Card } from '../../components/card.tsx';
import { NumberField } from '../../components/fields.tsx';
import { Table, type TableColumn } from '../../components/table.tsx';
import { speedText, speedUnit } from '../../preferences/speed-unit.ts';
import {
  FASTEST_LEG_MPS,
  LONGEST_STEP_S,
  MOST_LEGS,
  PAPER_PLAN,
  type Plan,
  SHORT_PLAN,
  SLOWEST_LEG_MPS,
} from './plan.ts';
import { plan } from './test-run.ts';

type Leg = Plan['legs'][number];

const NEXT_LEG_FASTER_MPS = 5;

function change(changes: Partial<Plan>): void {
  plan.value = { ...plan.value, ...changes };
}

function changeLeg(index: number, changes: Partial<Leg>): void {
  change({ legs: plan.value.legs.map((leg, i) => (i === index ? { ...leg, ...changes } : leg)) });
}

function addLeg(): void {
  const { legs } = plan.value;
  const last = legs[legs.length - 1];
  change({ legs: [...legs, { ...last, speedMps: Math.min(FASTEST_LEG_MPS, last.speedMps + NEXT_LEG_FASTER_MPS) }] });
}

function legColumns({ legs, tolerancePercent }: Plan): TableColumn<Leg>[] {
  const { label, perMps } = speedUnit.value;
  const share = tolerancePercent / 100;
  return [
    { header: 'Leg', cell: (_, i) => <strong>{i + 1}</strong> },
    {
      header: 'Speed',
      cell: ({ speedMps }, i) => (
        <NumberField
          label={`Speed of leg ${i + 1}`}
          labelAt="hidden"
          unit={label}
          min={SLOWEST_LEG_MPS * perMps}
          max={FASTEST_LEG_MPS * perMps}
          value={Number(speedText(speedMps, 2))}
          onChange={(value) => changeLeg(i, { speedMps: value / perMps })}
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
  const { restS, legs, tolerancePercent } = plan.value;
  const presets = (
    <>
      <Button onClick={() => change(PAPER_PLAN)}>The paper’s plan</Button>
      <Button onClick={() => change(SHORT_PLAN)}>Short plan</Button>
    </>
  );
  return (
    <Card title="Plan" actions={presets}>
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
      </div>
      {restS === 0 && (
        <Callout tone="info">Without a rest, the GNSS error needs the profile’s stationary sigma.</Callout>
      )}
      <Table caption="Legs" columns={legColumns(plan.value)} rows={legs} />
      <div class="row">
        <Button icon="plus" disabled={legs.length >= MOST_LEGS} onClick={addLeg}>
          Add a leg
        </Button>
      </div>
    </Card>
  );
}
