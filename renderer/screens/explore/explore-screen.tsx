import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import { horizontalOffsetM } from '../../../shared/gnss/geodesy.ts';
import { extentOf } from '../../../shared/output/charts/chart-source.ts';
import { Button } from '../../components/button.tsx';
import { EmptyState } from '../../components/empty-state.tsx';
import { JobProgress } from '../../panels/catalogue/job-progress.tsx';
import { PlotSubject } from '../../plot/plot.tsx';
import { openFiles } from '../../state/catalogue/import-flow.ts';
import type { Job } from '../../state/catalogue/job.ts';
import {
  closeExploration,
  exploration,
  openInExplore,
  resumeExploration,
} from '../../state/exploration/exploration.ts';
import { navigate } from '../../state/navigation.ts';
import { ExploreHeader } from './explore-header.tsx';
import { ExploreTabs } from './explore-tabs.tsx';
import { SettingsPanel } from './settings/settings-panel.tsx';
import './explore.css';

export function ExploreScreen(): JSX.Element {
  useLayoutEffect(resumeExploration, []);
  const current = exploration.value;
  const toList = <Button onClick={() => navigate('recordings')}>Choose a recording</Button>;
  if (!current) {
    const open = (
      <Button kind="primary" icon="upload" onClick={openFiles}>
        Open files…
      </Button>
    );
    return (
      <Vacant>
        <EmptyState icon="chart" title="Nothing is open" actions={[toList, open]}>
          Choose a recording, or drop a log anywhere on this window, to compare its GNSS azimuth with its compass.
        </EmptyState>
      </Vacant>
    );
  }
  const { entry } = current;
  const opened = current.opened.value;
  const job = current.opening.value;
  if (opened && entry) {
    return (
      <PlotSubject.Provider value={entry.simulated ? `${entry.name} (SIMULATED)` : entry.name}>
        <div key={current.key} class="explore">
          <ExploreHeader exploration={current} entry={entry} />
          <ExploreTabs exploration={current} drive={opened.drive} />
          <SettingsPanel exploration={current} drive={opened.drive} />
        </div>
      </PlotSubject.Provider>
    );
  }
  const retry = <Button onClick={() => openInExplore(current.id)}>Try again</Button>;
  return (
    <Vacant>
      {job ? (
        <div class="empty-state explore-opening">
          <p class="empty-title user-text">{entry?.name}</p>
          <TrackSoFar job={job} />
          <JobProgress job={job} />
          <Button onClick={closeExploration}>Cancel</Button>
        </div>
      ) : (
        <EmptyState icon="error" title="The recording cannot be opened" actions={[toList, retry]}>
          {current.problem.value}
        </EmptyState>
      )}
    </Vacant>
  );
}

/** The drive takes shape while a long recording is decoded. */
function TrackSoFar({ job }: { job: Job }): JSX.Element | null {
  const { latDeg = [], lonDeg = [] } = job.progress.value.sketch ?? {};
  if (latDeg.length < 2) return null;
  const places = latDeg.map((deg, i) =>
    horizontalOffsetM({ latDeg: latDeg[0], lonDeg: lonDeg[0] }, { latDeg: deg, lonDeg: lonDeg[i] }),
  );
  const [x, y] = [extentOf(places.map(({ eastM }) => eastM)), extentOf(places.map(({ northM }) => -northM))];
  return (
    <svg
      class="track-so-far"
      role="img"
      aria-label="The track so far"
      viewBox={`${x.min} ${y.min} ${x.max - x.min + 1} ${y.max - y.min + 1}`}
    >
      <polyline points={places.map(({ eastM, northM }) => `${eastM},${-northM}`).join(' ')} />
    </svg>
  );
}

function Vacant({ children }: { children: ComponentChildren }): JSX.Element {
  return (
    <>
      <h1 class="visually-hidden">Explore</h1>
      {children}
    </>
  );
}
