import type { JSX } from 'preact';
import type { Band } from '../../../shared/analysis/types/analysis.ts';
import { answerBandTable, threeAnswers } from '../../../shared/output/wording/answers.ts';
import { clockText, countText } from '../../../shared/output/wording/numbers.ts';
import { Button } from '../../components/button.tsx';
import { showDialog } from '../../components/dialog.tsx';
import { Scrolled } from '../../components/scrolled.tsx';
import { Table, type TableColumn } from '../../components/table.tsx';
import { speedWithUnit } from '../../preferences/speed-unit.ts';
import type { LiveAnalysis } from '../../state/live/analyst/drive-so-far.ts';
import { answers } from '../../state/session/live-analyst.ts';
import { comparison, slowFrame } from '../../state/session/live-feed.ts';
import { presentValues } from '../../state/session/present-values.ts';
import { LiveSettingsDialog } from './live-settings-dialog.tsx';
import './running-table.css';

/** Explore's table, less its intervals, which nobody can read while driving. */
function BandRows({ analysis }: { analysis: LiveAnalysis }): JSX.Element {
  const { head, rows, note } = answerBandTable(analysis);
  const { bands, basis } = analysis.azimuthQuality;
  const { speedMps } = presentValues.peek();
  const calibrated = analysis.calibrated?.doubts.length ? 'Calibrated, in doubt' : 'RMS calibrated';
  const columns = head.flatMap((text, c): TableColumn<Band>[] => {
    const header = basis === 'calibrated' ? text.replace('RMS difference', calibrated) : text;
    return text.includes('interval') ? [] : [{ header, numeric: c > 0, cell: (_, r) => rows[r][c] }];
  });
  return (
    <Scrolled look="speed-bands">
      <Table
        caption={note}
        columns={columns}
        rows={bands}
        isCurrent={({ minMps, maxMps }) => speedMps >= minMps && speedMps < maxMps}
      />
    </Scrolled>
  );
}

function Headline({ analysis, lengthS }: { analysis: LiveAnalysis; lengthS: number }): JSX.Element {
  const { exclusions, checks } = analysis;
  const [{ value }] = threeAnswers(analysis);
  const { passed = null, limitDeg } = checks.find(({ figure }) => figure === 'rmsDeg') ?? {};
  const facts = [
    `${clockText(lengthS)} of data`,
    exclusions.reversing > 0 && `${countText(exclusions.reversing)} reversing left out`,
  ];
  return (
    <>
      <strong class={`numeric running-rms ${passed === false ? 'over' : ''}`}>
        RMS as installed: {value}
        {limitDeg !== undefined && `, ${passed === null ? 'limit' : passed ? 'within' : 'over'} ${limitDeg}°`}
      </strong>
      <span class="muted small numeric running-facts">{facts.filter(Boolean).join(' · ')}</span>
    </>
  );
}

/** Explore's figures for the running recording, or else for all since the devices were connected. */
export function RunningTable(): JSX.Element {
  slowFrame.value;
  answers.value;
  const live = comparison.value;
  const { analysis } = live.chosen;
  return (
    <section class="card live-table" aria-label="By speed">
      <div class="card-header">
        <h2 class={analysis ? 'visually-hidden' : undefined}>By speed</h2>
        {analysis && <Headline analysis={analysis} lengthS={live.analysedS} />}
        <Button
          kind="quiet"
          icon="settings"
          label="What Live compares"
          onClick={() => showDialog(<LiveSettingsDialog />)}
        />
      </div>
      {analysis ? (
        <BandRows analysis={analysis} />
      ) : (
        <p class="panel-empty">
          The figures start once both devices deliver above {speedWithUnit(live.settings.minSpeedMps)}.
        </p>
      )}
    </section>
  );
}
