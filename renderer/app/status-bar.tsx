import type { JSX } from 'preact';
import type { LinkStatus } from '../../shared/contract/link.ts';
import { byteText, clockText } from '../../shared/output/wording/numbers.ts';
import { Badge, SimulatedBadge } from '../components/badge.tsx';
import { Button } from '../components/button.tsx';
import { HEALTH, linkName } from '../panels/session/link-wording.ts';
import { dropMarker, markerCount, openMarkerNotes } from '../panels/session/markers.tsx';
import { toggleRecording } from '../panels/session/recording-controls.tsx';
import { saveCopy } from '../state/catalogue/recording-list.ts';
import { profileStatus } from '../state/session/present-values.ts';
import { canRecord, session } from '../state/session/session.ts';

function LinkBadge({ link }: { link: LinkStatus }): JSX.Element {
  const { label, tone } = HEALTH[link.health];
  const age = tone === 'error' && link.ageS >= 1 ? ` for ${clockText(link.ageS)}` : '';
  return (
    <a class="status-link" href="#connect" title={link.advice ?? link.path}>
      <Badge tone={tone}>
        {linkName(link, session.value?.links)}
        <span class={link.health === 'ok' ? 'status-detail wide-only' : 'status-detail'}>
          {link.health === 'ok' ? `${Math.round(link.messagesPerS)} msg/s` : label + age}
        </span>
      </Badge>
    </a>
  );
}

export function StatusBar(): JSX.Element {
  const state = session.value;
  const recording = state?.recording;
  const profile = profileStatus.value;
  return (
    <header class="status-bar">
      {state?.simulated && <SimulatedBadge />}
      {state?.source === 'replay' && <Badge tone="info">Replay</Badge>}
      <div class="status-links">
        {state?.links.map((link) => (
          <LinkBadge key={link.settings.port} link={link} />
        ))}
        {state?.source === 'none' && <Badge tone="idle">No device connected</Badge>}
        <a class={`status-profile small tone-${profile.tone}`} href="#calibrate">
          {profile.text}
        </a>
      </div>
      {recording ? (
        <span class="recording-status numeric" title={recording.name}>
          <strong>Recording {clockText(state.nowS - recording.startS)}</strong>
          <span class="muted small wide-only">{byteText(recording.bytes)}</span>
        </span>
      ) : (
        <span class="muted small wide-only">Not recording</span>
      )}
      {recording && (
        <Button
          kind="quiet"
          icon="download"
          label="Save a copy of the recording so far"
          onClick={() => saveCopy(recording, 'a copy of the recording so far')}
        />
      )}
      {markerCount.value > 0 && (
        <Button
          kind="quiet"
          icon="pencil"
          label={`Notes on the markers (${markerCount.value})`}
          onClick={openMarkerNotes}
        >
          <span class="numeric">{markerCount.value}</span>
        </Button>
      )}
      <Button icon="flag" label="Marker" shortcut="M" disabled={!recording} onClick={dropMarker}>
        <span class="wide-only">Marker</span>
      </Button>
      <Button
        kind={recording ? 'danger' : 'primary'}
        icon={recording ? 'stop' : 'record'}
        shortcut="R"
        disabled={!recording && !canRecord.value}
        onClick={toggleRecording}
      >
        {recording ? 'Stop' : 'Record'}
      </Button>
    </header>
  );
}
