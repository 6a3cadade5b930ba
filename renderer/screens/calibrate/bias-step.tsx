import type { JSX } from 'preact';
import { forbidsCalibration, voidsFigures } from '../../../shared/analysis/diagnosis/ranking.ts';
import type { Analysis, Refined } from '../../../shared/analysis/types/analysis.ts';
import { biasHoldsDeclination, type Profile } from '../../../shared/compass/profile/profile.ts';
import { profileFromAnalysis, worthSaving } from '../../../shared/output/answer/fitted-profile.ts';
import { correctionsChart } from '../../../shared/output/charts/budget-chart.ts';
import { deviationChart } from '../../../shared/output/charts/deviation-chart.ts';
import type { ChartDefinition } from '../../../shared/output/charts/plotting/chart-definition.ts';
import { formatDeg } from '../../../shared/output/wording/figures.ts';
import { doubtsText } from '../../../shared/output/wording/findings/word-findings.ts';
import { latencyText } from '../../../shared/output/wording/installation.ts';
import { countText, signedText } from '../../../shared/output/wording/numbers.ts';
import { Callout } from '../../components/callout.tsx';
import { EmptyState } from '../../components/empty-state.tsx';
import { Plot } from '../../plot/plot.tsx';
import { liveSettings } from '../../state/session/live-settings.ts';
import { typedDeclinationDeg } from '../../state/session/profiles.ts';
import { BackgroundFit, Measurement } from './measurement.ts';
import { HEADING_PARTS } from './model/profile-changes.ts';
import { saveToProfile } from './profile-actions.ts';
import { Advice, MeasureBar, StepResults } from './step-parts.tsx';

const LONGEST_S = 3600;

export const biasRun = new Measurement([...HEADING_PARTS, 'biasDeg', 'latencyS', 'deviation']);

const fit = new BackgroundFit(() => {
  const captured = biasRun.captured.value;
  if (biasRun.isSaved.value) return undefined;
  const settings = { ...liveSettings.value, declinationDeg: typedDeclinationDeg.value };
  const selection = { ...settings.selection, excludeReversing: true };
  // Measured anew, a bias need no longer hold the declination.
  const { profile: inUse } = settings;
  const profile = inUse && biasHoldsDeclination(inUse) ? { ...inUse, biasDeg: null } : inUse;
  return captured && { captured, settings: { ...settings, selection, profile, refine: true } };
});

function save(analysis: Analysis): void {
  const origin = {
    simulated: biasRun.captured.value?.simulated ?? false,
    inputs: [],
    createdUtc: new Date().toISOString(),
  };
  void saveToProfile(({ name, vehicle, sensor, declinationDeg }): Profile => {
    return { ...profileFromAnalysis(analysis, { name: name || 'New', vehicle, sensor, ...origin }), declinationDeg };
  }, biasRun);
}

/** With half the width of its 95% interval. */
function estimateText(value: number, { low, high }: Refined['biasIntervalDeg']): string {
  if (Number.isNaN(value)) return 'not determined';
  return `${signedText(value, 2)}${Number.isNaN(high - low) ? '' : ` ± ${((high - low) / 2).toFixed(2)}`}`;
}

/** With labels that fit in half a card. */
function narrowBudgetChart(analysis: Analysis): ChartDefinition {
  const chart = correctionsChart({ analysis });
  const categories = chart.x.categories?.map((label) => label.replace('After ', '').replace('Uncorrected', 'none'));
  return { ...chart, x: { ...chart.x, categories } };
}

function BiasResult({ analysis, refined }: { analysis: Analysis; refined: Refined }): JSX.Element {
  const inForce = analysis.biasSource === 'profile' ? 'bias' : 'declination';
  const beforeDeg = analysis.budget.find(({ step }) => step === inForce)?.rmsDeg ?? analysis.rmsDeg;
  const badCompass = analysis.verdict.kind === 'bad-compass' && analysis.verdict.headline;
  const noGain =
    !worthSaving(analysis) &&
    'This fit is worse than none on stretches that it was not fitted to, so only the bias is saved.';
  const voiding = analysis.findings.find((finding) => voidsFigures(finding) || forbidsCalibration(finding));
  const fault = voiding ? `${voiding.message} ${voiding.remedy}` : badCompass;
  return (
    <>
      <StepResults
        coverage={refined.coverage}
        change={['RMS difference, held out', formatDeg(beforeDeg), formatDeg(refined.heldOutRmsDeg)]}
        figures={{
          'Mounting bias': estimateText(refined.biasDeg, refined.biasIntervalDeg),
          Lag: latencyText(refined),
          Pairs: countText(refined.pairs),
        }}
      />
      <Advice sentences={[fault, doubtsText(refined), noGain, ...refined.advice]} />
      <div class="step-plots">
        <Plot definition={deviationChart({ analysis })} heightPx={150} />
        <Plot definition={narrowBudgetChart(analysis)} heightPx={150} />
      </div>
    </>
  );
}

export function BiasStep(): JSX.Element {
  const { result: analysis, problem } = fit.outcome.value ?? {};
  const refined = analysis?.refined;
  const running = biasRun.running.value;
  const waitingFor = running ? 'Waiting for the vehicle to move' : fit.busy.value ? 'Fitting…' : 'Not measured yet';
  return (
    <>
      <MeasureBar
        measurement={biasRun}
        durationS={LONGEST_S}
        fitting={fit.busy.value}
        onSave={analysis && !analysis.findings.some(forbidsCalibration) && (() => save(analysis))}
      />
      {analysis && refined && <BiasResult analysis={analysis} refined={refined} />}
      <Callout tone="error">{!running && problem}</Callout>
      {analysis && !refined && (
        <Callout tone="warning">
          {countText(analysis.pairs)} pairs give a bias of {signedText(analysis.estimatedBiasDeg, 2)}. That is too few
          to fit the lag or the deviation: drive for longer.
        </Callout>
      )}
      {!analysis && (running || !problem) && (
        <EmptyState icon="target" title={waitingFor}>
          A straight road gives the bias. Turns add the lag, and all headings add the deviation curve.
        </EmptyState>
      )}
    </>
  );
}
