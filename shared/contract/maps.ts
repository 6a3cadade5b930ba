import { z } from 'zod';

export const DEEPEST_ZOOM = 24;
const tileIndex = z
  .int()
  .min(0)
  .max(2 ** DEEPEST_ZOOM);

export const tileAddressSchema = z.strictObject({
  /** With {z}, {x} and {y} in it. */
  template: z.string().trim().max(2000),
  attribution: z.string().trim().max(300),
  /** False shows only the tiles that were kept. */
  online: z.boolean(),
});
export type TileAddress = z.infer<typeof tileAddressSchema>;

export const mapCalls = {
  describeMap: z.tuple([]),
  /** A raster MBTiles or PMTiles file, or GeoJSON. It is copied into the data folder. */
  chooseMapFile: z.tuple([z.uuid()]),
  chooseMapAddress: z.tuple([tileAddressSchema]),
  clearMap: z.tuple([]),
  forgetMapTiles: z.tuple([]),
  /** Zoom, column from the west, row from the north. */
  readMapTile: z.tuple([z.int().min(0).max(DEEPEST_ZOOM), tileIndex, tileIndex]),
  readMapShapes: z.tuple([]),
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

export interface MapResults {
  describeMap: BaseMap | null;
  chooseMapFile: undefined;
  chooseMapAddress: undefined;
  clearMap: undefined;
  forgetMapTiles: undefined;
  /** A picture, or null where the map has none. */
  readMapTile: Uint8Array | null;
  /** GeoJSON text. */
  readMapShapes: string;
}

export interface MapEvents {
  mapChanged: BaseMap | null;
}
