import { signal } from '@preact/signals';
import { type Coords, canvas, circleMarker, type DoneCallback, GridLayer, geoJSON, type Layer } from 'leaflet';
import type { BaseMap } from '../../../shared/contract/maps.ts';
import { api, onConnected, onEvent } from '../../connection/connection.ts';
import { messageOf } from '../../connection/notices.ts';

export const DEEPEST_VIEW_ZOOM = 22;
/** Further out than its widest tiles by more than this, a map would take thousands of them. */
const MOST_LEVELS_SHRUNK = 2;

export const baseMap = signal<BaseMap | null>(null);
/** Why tiles are missing, or nothing. */
export const mapProblem = signal('');

onConnected(async () => {
  baseMap.value = await api.describeMap().catch(() => null);
});
onEvent('mapChanged', (map) => {
  baseMap.value = map;
  mapProblem.value = '';
});

/** The page may fetch nothing, so each picture comes from the main process. */
class Tiles extends GridLayer {
  protected override createTile({ z, x, y }: Coords, done: DoneCallback): HTMLElement {
    const tile = document.createElement('canvas');
    const draw = async (): Promise<void> => {
      const bytes = await api.readMapTile(z, x, y);
      if (!bytes) return;
      const picture = await createImageBitmap(new Blob([new Uint8Array(bytes)]));
      Object.assign(tile, { width: picture.width, height: picture.height }).getContext('2d')?.drawImage(picture, 0, 0);
      picture.close();
    };
    draw()
      .catch((error) => (mapProblem.value = messageOf(error)))
      .finally(() => done(undefined, tile));
    return tile;
  }
}

export async function baseLayer({ kind, minZoom, maxZoom }: BaseMap, lineColour: string): Promise<Layer> {
  if (kind !== 'geojson') {
    const zooms = { minNativeZoom: minZoom, maxNativeZoom: maxZoom, minZoom: minZoom - MOST_LEVELS_SHRUNK };
    return new Tiles({ ...zooms, maxZoom: DEEPEST_VIEW_ZOOM, className: 'map-tiles' });
  }
  const style = { color: lineColour, weight: 1, fillOpacity: 0.1, interactive: false, renderer: canvas() };
  return geoJSON(JSON.parse(await api.readMapShapes()), {
    ...style,
    style,
    pointToLayer: (_, place) => circleMarker(place, { ...style, radius: 2 }),
  });
}
