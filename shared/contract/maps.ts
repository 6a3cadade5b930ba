import { z } from 'zod';
import { call } from './call.ts';

export const DEEPEST_ZOOM = 24;
const MOST_TILES_ACROSS = 2 ** DEEPEST_ZOOM;
const tileIndex = z.int().min(0).max(MOST_TILES_ACROSS);

export const tileAddressSchema = z.strictObject({
  /** With {z}, {x} and {y} in it. */
  template: z.string().trim().max(2000),
  attribution: z.string().trim().max(300),
  /** False shows only the tiles that were kept. */
  online: z.boolean(),
});
export type TileAddress = z.infer<typeof tileAddressSchema>;

export const mapCalls = {
  describeMap: call().gives<BaseMap | null>(),
  /** A raster MBTiles or PMTiles file, or GeoJSON. It is copied into the data folder. */
  chooseMapFile: call(z.uuid()),
  chooseMapAddress: call(tileAddressSchema),
  clearMap: call(),
  forgetMapTiles: call(),
  /** Zoom, column from the west, row from the north. Gives a picture, or null where the map has none. */
  readMapTile: call(z.int().min(0).max(DEEPEST_ZOOM), tileIndex, tileIndex).gives<Uint8Array | null>(),
  /** GeoJSON text. */
  readMapShapes: call().gives<string>(),
};

/** What is drawn under a track. */
export interface BaseMap {
  kind: 'mbtiles' | 'pmtiles' | 'geojson' | 'address';
  name: string;
  /** Plain text. */
  attribution: string;
  minZoom: number;
  maxZoom: number;
  address: TileAddress | null;
}
