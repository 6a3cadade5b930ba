import type { JSX } from 'preact';
import type { Refined } from '../../../shared/comparison/terms/analysis.ts';
import type { Interval } from '../../../shared/statistics/interval.ts';
import {
  BIAS_SOURCE_TEXT,
  deviationText,
  formatDeg,
  formatFigure,
  formatInterval,
  headingText,
  ironText,
  SIGMA_MAG_SOURCE_TEXT,
  SIGMA_VELOCITY_SOURCE_TEXT,
} from '../../../shared/wording/figures.ts';
import { METHOD_LABELS } from '../../../shared/wording/methods.ts';
import { Card } from '../../components/card.tsx';
import type { AnalysisFigures } from '../../state/exploration/analyst/examination.ts';

type Fact = [label: string, value: string, detail: string];

function within(interval: Interval): string {
  return Number.isFinite(interval.low + interval.high) ? `95%: ${formatInterval(interval)}` : '';
}

function Facts({ facts }: { facts: Fact[] }): JSX.Element {
  return (
    <dl class="facts">
      {facts.map(([label, value, detail]) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd class="fact-value">{value}</dd>
          <dd class="muted small">{detail}</dd>
        </div>
      ))}
    </dl>
  );
}

/** Each figure that went into the table, and where it came from. */
export function CalibrationFacts({ analysis }: { analysis: AnalysisFigures }): JSX.Element {
  const { declination, biasSource, speedFit, profile } = analysis;
  const facts: Fact[] = [
    ['Azimuth', METHOD_LABELS[analysis.method], ''],
    [
      'Heading',
      analysis.heading.source === 'field' ? 'Field' : 'Device',
      headingText(analysis.heading) + (profile ? `; profile “${profile}”` : ''),
    ],
    ['Declination', formatDeg(declination.appliedDeg), declination.description],
    [
      'Mounting bias',
      formatDeg(analysis.biasDeg),
      [
        BIAS_SOURCE_TEXT[biasSource],
        biasSource === 'estimated'
          ? within(analysis.estimatedBiasIntervalDeg)
          : `this drive gives ${formatDeg(analysis.estimatedBiasDeg)}`,
      ]
        .filter(Boolean)
        .join('; '),
    ],
    ['Compass σ at rest', formatDeg(analysis.sigmaMagDeg), SIGMA_MAG_SOURCE_TEXT[analysis.sigmaMagSource]],
    [
      'Velocity σ',
      `${formatFigure(analysis.sigmaVelocityMps)} m/s`,
      SIGMA_VELOCITY_SOURCE_TEXT[analysis.sigmaVelocitySource],
    ],
  ];
  if (speedFit) {
    facts.push(
      [
        'Compass σ in motion',
        formatDeg(speedFit.sigmaCompassDeg),
        `fitted across speeds; ${within(speedFit.sigmaCompassIntervalDeg)}`,
      ],
      [
        'Velocity σ in motion',
        `${formatFigure(speedFit.sigmaVelocityMps)} m/s`,
        `fitted across speeds; ${within(speedFit.sigmaVelocityIntervalMps)}`,
      ],
    );
  }
  return (
    <Card title="What the figures rest on">
      <Facts facts={facts} />
    </Card>
  );
}

export function RefinedFacts({ refined }: { refined: Refined }): JSX.Element {
  const { latencyS, deviation, iron, ironFit } = refined;
  const terms = deviation ? deviationText(deviation, refined.deviationSigma) : 'this drive cannot determine it';
  const facts: Fact[] = [
    [
      'RMS left',
      formatDeg(refined.rmsDeg),
      `${formatDeg(refined.heldOutRmsDeg)} on stretches that it was not fitted to`,
    ],
    Number.isNaN(latencyS)
      ? ['Latency', '–', 'this drive cannot determine it']
      : [
          'Latency',
          `${formatFigure(latencyS)} s`,
          `the ${latencyS >= 0 ? 'GNSS' : 'compass'} is late; ${within(refined.latencyIntervalS)}`,
        ],
    ['Mounting bias', formatDeg(refined.biasDeg), within(refined.biasIntervalDeg)],
    ['Deviation', deviation ? 'Fitted' : '–', `${terms}; ${refined.coverage.sectorsCovered} of 12 sectors driven`],
  ];
  if (iron && ironFit) facts.push(['Iron', ironFit.iron ? 'Fitted' : 'Kept', ironText(iron, ironFit)]);
  return (
    <Card title="After refinement">
      <Facts facts={facts} />
      {refined.advice.map((advice) => (
        <p key={advice} class="small">
          {advice}
        </p>
      ))}
    </Card>
  );
}
