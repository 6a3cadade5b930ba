import type { JSX } from 'preact';
import { Button } from '../../components/button.tsx';
import { EmptyState } from '../../components/empty-state.tsx';
import { LiveAlerts } from '../../panels/alerts/live-alerts.tsx';
import { startDemo } from '../../panels/session/playback-start.ts';
import { RunningTable } from '../../panels/session/running-table.tsx';
import { Transport } from '../../panels/session/transport.tsx';
import { navigate } from '../../state/navigation.ts';
import { source } from '../../state/session/session.ts';
import { DevicesPanel } from './devices-panel.tsx';
import { ReadOuts } from './read-outs.tsx';
import { CompassRose, TrackCard } from './side-cards.tsx';
import { StripCharts } from './strips/strip-charts.tsx';
import './live.css';
import './instruments.css';

function NothingConnected(): JSX.Element {
  const actions = (
    <>
      <Button kind="primary" icon="plug" onClick={() => navigate('connect')}>
        Connect devices
      </Button>
      <Button icon="play" onClick={() => startDemo({ scenario: 'town', speed: 1 })}>
        Start the demo
      </Button>
    </>
  );
  return (
    <EmptyState icon="compass" title="No device is connected" actions={actions}>
      With a receiver and a compass, this screen shows the motion azimuth against the heading as you drive.
    </EmptyState>
  );
}

export function LiveScreen(): JSX.Element {
  return (
    <div class="live">
      <h1 class="visually-hidden">Live</h1>
      {source.value === 'none' ? (
        <NothingConnected />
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
