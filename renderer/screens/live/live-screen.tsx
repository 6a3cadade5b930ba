import type { JSX } from 'preact';
import { LiveAlerts } from '../../panels/alerts/live-alerts.tsx';
import { RunningTable } from '../../panels/session/running-table.tsx';
import { Transport } from '../../panels/session/transport.tsx';
import { source } from '../../state/session/session.ts';
import { CompassRose } from './compass-rose.tsx';
import { DevicesPanel } from './devices-panel.tsx';
import { NothingConnected } from './nothing-connected.tsx';
import { ReadOuts } from './read-outs.tsx';
import { StripCharts } from './strips/strip-charts.tsx';
import { TrackCard } from './track-card.tsx';
import './live.css';
import './instruments.css';

export function LiveScreen(): JSX.Element {
  return (
    <div class="live">
      <h1 class="visually-hidden">Live</h1>
      {source.value === 'none' ? (
        <NothingConnected>
          With a receiver and a compass, this screen shows the motion azimuth against the heading as you drive.
        </NothingConnected>
      ) : (
        <>
          <div class="instruments">
            <ReadOuts />
            <div class="live-middle">
              <LiveAlerts />
              <StripCharts />
            </div>
            <div class="live-bottom">
              <RunningTable />
              <DevicesPanel />
            </div>
            <div class="live-side">
              <CompassRose />
              <TrackCard />
            </div>
          </div>
          <Transport />
        </>
      )}
    </div>
  );
}
