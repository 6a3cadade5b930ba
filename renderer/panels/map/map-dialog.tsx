import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Button } from '../../components/button.tsx';
import { Callout } from '../../components/callout.tsx';
import { Dialog } from '../../components/dialog.tsx';
import { Checkbox, TextField } from '../../components/fields.tsx';
import { api } from '../../connection/connection.ts';
import { chooseFiles, giveFiles } from '../../connection/files.ts';
import { messageOf } from '../../connection/notices.ts';
import { baseMap } from './base-layer.ts';

export function MapDialog({ onClose }: { onClose(): void }): JSX.Element {
  const current = baseMap.value;
  const [address, setAddress] = useState(current?.address ?? { template: '', attribution: '', online: true });
  const [problem, setProblem] = useState('');
  const [copying, setCopying] = useState(false);
  const closeAfter = (work: Promise<unknown>): Promise<void> =>
    work.then(onClose, (error) => setProblem(messageOf(error)));

  async function chooseFile(): Promise<void> {
    const [chosen] = await chooseFiles();
    if (!chosen) return;
    setCopying(true);
    const given = giveFiles([chosen], () => {}, new AbortController().signal);
    await closeAfter(given.then(([{ handle }]) => api.chooseMapFile(handle).finally(() => api.releaseFiles([handle]))));
    setCopying(false);
  }

  return (
    <Dialog
      title="The map under the track"
      onClose={onClose}
      onSubmit={() => closeAfter(api.chooseMapAddress(address))}
      actions={
        <>
          {current && <Button onClick={() => closeAfter(api.clearMap())}>No map</Button>}
          {current?.address && <Button onClick={() => closeAfter(api.forgetMapTiles())}>Delete the kept tiles</Button>}
          <span class="push-right" />
          <Button onClick={onClose}>Cancel</Button>
          <Button kind="primary" submit disabled={address.template.trim() === ''}>
            Use this address
          </Button>
        </>
      }
    >
      <p class="user-text">
        {current ? `Now: ${current.name}` : 'There is none now, and nothing is fetched unless you enter an address.'}
      </p>
      <div class="row">
        <Button icon="folder" disabled={copying} onClick={chooseFile}>
          {copying ? 'Copying…' : 'Open a map file…'}
        </Button>
        <span class="muted small">Raster MBTiles or PMTiles, or GeoJSON</span>
      </div>
      <TextField
        label="Or a tile address"
        placeholder="https://tiles.example.org/{z}/{x}/{y}.png"
        maxLength={2000}
        value={address.template}
        onInput={(template) => setAddress({ ...address, template })}
      />
      <TextField
        label="Attribution, as the server’s terms ask"
        maxLength={300}
        value={address.attribution}
        onInput={(attribution) => setAddress({ ...address, attribution })}
      />
      <Checkbox
        label="Fetch the tiles that are not kept yet"
        checked={address.online}
        onChange={(online) => setAddress({ ...address, online })}
      />
      <p class="muted small">
        The server learns which places you look at. What you have viewed is kept for use offline.
      </p>
      {problem && <Callout tone="error">{problem}</Callout>}
    </Dialog>
  );
}
