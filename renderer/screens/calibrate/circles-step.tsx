import type { JSX } from 'preact';
import { correctIron } from '../../../shared/compass/magnetometer/iron-fit.ts';
import type { Profile } from '../../../shared/compass/profile/profile.ts';
import { axesText } from '../../../shared/output/wording/figures.ts';
import { UNKNOWN } from '../../../shared/output/wording/numbers.ts';
import { remarksText } from '../../../shared/output/wording/remarks.ts';
import { AxesSelect } from '../../components/axes-select.tsx';
import { Button } from '../../components/button.tsx';
import { Callout } from '../../components/callout.tsx';
import { EmptyState } from '../../components/empty-state.tsx';
import { Figures } from '../../components/figures.tsx';
import { Plot } from '../../plot/plot.tsx';
import { axesFit, type Circles, chosenAxes, circles, circlesResult } from './circles-measurement.ts';
import { CoverageRing } from './coverage-ring.tsx';
import { fieldChart, strengthSpreadPercent } from './model/field-chart.ts';
import { saveToProfile } from './profile-actions.ts';
import { Advice, BeforeAfter, MeasureBar } from './step-parts.tsx';

const LONGEST_S = 1800;

/** New iron changes the heading, so what a drive showed of the old heading no longer holds. */
function withIron(before: Profile, { axes, fieldUnit, useAttitude, fit }: Circles): Profile {
  const cleared = { deviation: null, biasDeg: null, latencyS: null, mirrored: false, doubts: [] };
  return { ...before, ...cleared, heading: 'field', axes, fieldUnit, useAttitude, iron: fit.iron };
}

function save(): void {
  const found = circlesResult.value;
  if (found && found !== 'no-field') void saveToProfile((before) => withIron(before, found), circles);
}

function percent(value: number): string {
  return Number.isFinite(value) ? `${value.toFixed(1)}%` : UNKNOWN;
}

function CirclesResult({ field, fit, unit, axes, suggestedAxes }: Circles): JSX.Element {
  const { iron } = fit;
  const corrected = iron && correctIron(field, iron);
  const look = { unit, radius: iron?.radius };
  const caption = `With ${axesText(axes)}. Iron shifts and squashes the circle.`;
  const after = {
    title: 'Field after',
    caption: 'It should lie on the circle about zero.',
    colour: 'azimuth',
  } as const;
  return (
    <>
      <div class="step-results">
        <CoverageRing coverage={fit.coverage} />
        <BeforeAfter
          label="Spread of the field strength"
          before={percent(strengthSpreadPercent(field))}
          after={corrected ? percent(strengthSpreadPercent(corrected)) : UNKNOWN}
        />
        <Figures
          values={{
            [`Hard iron (${unit})`]: iron
              ? `${Math.hypot(iron.offsetForward, iron.offsetRight).toFixed(2)} ± ${fit.offsetSigma.toFixed(2)}`
              : UNKNOWN,
            'Soft iron': fit.soft ? 'fitted' : 'not fitted',
            'Held out': percent(fit.heldOutResidualPercent),
          }}
        />
      </div>
      <Advice sentences={remarksText(fit.remarks)} />
      {iron && suggestedAxes && (
        <Callout
          tone="info"
          actions={<Button onClick={() => (chosenAxes.value = suggestedAxes)}>Use these axes</Button>}
        >
          The drive suggests that the sensor is mounted with {axesText(suggestedAxes)}.
        </Callout>
      )}
      <div class="step-plots">
        <Plot
          definition={fieldChart(field, { ...look, title: 'Field before', caption, colour: 'heading' })}
          heightPx={170}
        />
        {corrected && <Plot definition={fieldChart(corrected, { ...look, ...after })} heightPx={170} />}
      </div>
    </>
  );
}

export function CirclesStep(): JSX.Element {
  const found = circlesResult.value;
  const fitted = found !== null && found !== 'no-field';
  return (
    <>
      <MeasureBar
        measurement={circles}
        durationS={LONGEST_S}
        fitting={axesFit.busy.value}
        onSave={fitted && found.fit.iron !== null && save}
      >
        <AxesSelect value={chosenAxes.value} onChange={(axes) => (chosenAxes.value = axes)} />
      </MeasureBar>
      {fitted && <CirclesResult {...found} />}
      {found === 'no-field' && (
        <Callout tone="info">
          This compass sends a heading and no field vector, so there is no iron to fit here. Drive the circles in the
          next step instead: its deviation curve corrects the same errors.
        </Callout>
      )}
      {found === null && (
        <EmptyState icon="target" title={circles.running.value ? 'Waiting for the compass' : 'Not measured yet'}>
          This step needs a compass that sends its field vector. Its result holds for the heading computed from that
          field, so saving it asks before it leaves the device’s own.
        </EmptyState>
      )}
    </>
  );
}
