import { computed } from '@preact/signals';
import type { JSX } from 'preact';
import { z } from 'zod';
import { FASTEST_PARKED_MPS } from '../../../shared/compass/stationary/parked-spans.ts';
import type { Histogram } from '../../../shared/math/statistics/histogram.ts';
import { allanChart } from '../../../shared/output/charts/allan-chart.ts';
import type { ChartDefinition } from '../../../shared/output/charts/plotting/chart-definition.ts';
import { formatDeg, formatInterval } from '../../../shared/output/wording/figures.ts';
import { countText, signedText } from '../../../shared/output/wording/numbers.ts';
import { remarksText } from '../../../shared/output/wording/remarks.ts';
import { bound } from '../../components/binding.ts';
import { Callout } from '../../components/callout.tsx';
import { Select } from '../../components/fields.tsx';
import { Plot } from '../../plot/plot.tsx';
import { preference } from '../../preferences/preference.ts';
import { comparison } from '../../state/session/live-feed.ts';
import { presentValues } from '../../state/session/present-values.ts';
import { whyNoSigma } from './model/profile-changes.ts';
import { saveToProfile } from './profile-actions.ts';
import { rest, restOutcome } from './rest-measurement.ts';
import { Advice, MeasureBar, StepResults, Unmeasured } from './step-parts.tsx';

const DURATIONS_S = [1, 2, 5, 10, 30, 60].map((minutes) => 60 * minutes);

const durationS = preference('restDurationS', z.literal(DURATIONS_S), 300);
const isMoving = computed(() => presentValues.value.speedMps > FASTEST_PARKED_MPS);

function histogramAtRest({ startDeg, binWidthDeg, counts }: Histogram): ChartDefinition {
  const bars = counts.map((y, i) => ({ x: startDeg + (i + 0.5) * binWidthDeg, y }));
  return {
    title: 'Heading about its mean',
    caption: 'One bell is noise. Two, or a long tail, mean that something moved or passed by.',
    x: { label: 'Heading − mean (°)', scale: 'linear', min: startDeg, max: startDeg + counts.length * binWidthDeg },
    y: { label: 'Samples', scale: 'linear', min: 0, max: 1.1 * Math.max(1, ...counts) },
    series: [{ kind: 'bars', label: '', colour: 'heading', width: 0.9 * binWidthDeg, bars }],
  };
}

function RestResult(): JSX.Element {
  const { result: stationary, problem } = restOutcome.value;
  if (problem) return <Callout tone="error">{problem}</Callout>;
  if (!stationary)
    return <Unmeasured measurement={rest}>A few minutes give the noise. An hour also shows slow drift.</Unmeasured>;
  const before = rest.before?.sigmaMagDeg ?? null;
  const refusal = whyNoSigma(stationary);
  const allan = allanChart({ analysis: { stationary } });
  return (
    <>
      <StepResults
        change={['Stationary sigma', before === null ? 'none' : formatDeg(before), formatDeg(stationary.sigmaMagDeg)]}
        figures={{
          '95% interval (°)': formatInterval(stationary.sigmaIntervalDeg),
          Drift: signedText(stationary.driftDeg, 2),
          'Peak to peak': formatDeg(stationary.peakToPeakDeg),
          Samples: countText(stationary.samples),
        }}
      />
      {(stationary.moved || !rest.running.value) && (
        <Advice sentences={[refusal && `This cannot be saved: ${refusal}.`, ...remarksText(stationary.remarks)]} />
      )}
      <div class="step-plots">
        <Plot definition={histogramAtRest(stationary.histogram)} heightPx={170} />
        {allan && <Plot definition={allan} heightPx={170} />}
      </div>
    </>
  );
}

export function RestStep(): JSX.Element {
  const { result } = restOutcome.value;
  const profileFits = !comparison.value.chosen.heading.model?.remarks.length;
  const sigmaMagDeg = result && profileFits && !whyNoSigma(result) ? result.sigmaMagDeg : null;
  const save = (): unknown => saveToProfile((profile) => ({ ...profile, sigmaMagDeg }), rest);
  return (
    <>
      <MeasureBar measurement={rest} durationS={durationS.value} timed onSave={sigmaMagDeg !== null && save}>
        <Select
          label="Duration"
          labelAt="inline"
          choices={DURATIONS_S}
          text={(lengthS) => `${lengthS / 60} min`}
          disabled={rest.running.value}
          {...bound(durationS)}
        />
      </MeasureBar>
      {rest.running.value && isMoving.value && !result?.moved && (
        <Callout tone="error">The vehicle is moving. Park it, and start again.</Callout>
      )}
      <RestResult />
    </>
  );
}
