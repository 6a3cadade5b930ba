import type { JSX } from 'preact';
import { useContext, useState } from 'preact/hooks';
import { useForm } from '../../components/binding.ts';
import { Button } from '../../components/button.tsx';
import { Closer, Dialog } from '../../components/dialog.tsx';
import { Checkbox, TextField } from '../../components/fields.tsx';
import { api } from '../../connection/connection.ts';
import { chooseFiles, giveFiles } from '../../connection/files.ts';
import { baseMap } from './base-layer.ts';

export function MapDialog(): JSX.Element {
  const current = baseMap.value;
  const [address, field] = useForm(current?.address ?? { template: '', attribution: '', online: true });
  const [copying, setCopying] = useState(false);
  const close = useContext(Closer);

  async function chooseFile(): Promise<void> {
    const [chosen] = await chooseFiles();
    if (!chosen) return;
    setCopying(true);
    await giveFiles([chosen], () => {}, new AbortController().signal)
      .then(([{ handle }]) => api.chooseMapFile(handle).finally(() => api.releaseFiles([handle])))
      .finally(() => setCopying(false));
    close();
  }

  return (
    <Dialog
      title="The map under the track"
      accept="Use this address"
      disabled={address.template.trim() === ''}
      onAccept={() => api.chooseMapAddress(address)}
      actions={[
        current && <Button onClick={() => api.clearMap().then(close)}>No map</Button>,
        current?.address && <Button onClick={() => api.forgetMapTiles().then(close)}>Delete the kept tiles</Button>,
      ]}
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
        {...field('template')}
      />
      <TextField label="Attribution, as the server’s terms ask" maxLength={300} {...field('attribution')} />
      <Checkbox label="Fetch the tiles that are not kept yet" {...field('online')} />
      <p class="muted small">
        The server learns which places you look at. What you have viewed is kept for use offline.
      </p>
    </Dialog>
  );
}
