import type { JSX } from 'preact';
import { LONGEST_STEP_S, MOST_LEGS, type Plan } from '../../../../shared/analysis/types/test-definition.ts';
import { Button } from '../../../components/button.tsx';
import { Callout } from '../../../components/callout.tsx';
import { NumberField } from '../../../components/fields.tsx';
import { Table, type TableColumn } from '../../../components/table.tsx';
import { speedText, speedUnit } from '../../../preferences/speed-unit.ts';
import { changeTest, chosenTest } from '../../../state/session/tests.ts';

type Leg = Plan['legs'][number];

const SLOWEST_LEG_MPS = 0.5;
const FASTEST_LEG_MPS = 100;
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
