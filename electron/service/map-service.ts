import { constants } from 'node:fs';
import { copyFile, mkdir, readFile, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import { type BaseMap, type mapCalls, tileAddressSchema } from '../../shared/contract/maps.ts';
import { UserError } from '../../shared/text/user-error.ts';
import { writeAtomically } from '../files/write-atomically.ts';
import type { Service, ServiceContext } from '../host/service.ts';
import { openMapFile, readShapes, type TileSource } from '../maps/map-files.ts';
import { hostOf, openTileServer } from '../maps/tile-server.ts';

/** Few servers go deeper. Beyond it the window enlarges what there is. */
const SERVER_ZOOMS = { minZoom: 0, maxZoom: 19 };

const choiceSchema = z.union([z.object({ fileName: z.string() }), z.object({ address: tileAddressSchema }), z.null()]);
type Choice = z.infer<typeof choiceSchema>;
type OpenMap = { map: BaseMap; tiles: TileSource } | null;

export function createMapService({ dataFolder, emit, files }: ServiceContext): Service<typeof mapCalls> {
  const folder = join(dataFolder, 'maps');
  const [choicePath, copyPath, tileFolder] = ['choice.json', 'map', 'tiles'].map((name) => join(folder, name));
  let opened: Promise<OpenMap> | undefined;

  async function open(choice: Choice): Promise<OpenMap> {
    if (!choice) return null;
    if ('address' in choice) {
      const { address } = choice;
      const facts = { name: hostOf(address.template), attribution: address.attribution, ...SERVER_ZOOMS };
      return { map: { kind: 'address', ...facts, address }, tiles: openTileServer(address, tileFolder) };
    }
    const { read, close, ...facts } = await openMapFile(copyPath, choice.fileName);
    return { map: { ...facts, name: choice.fileName, address: null }, tiles: { read, close } };
  }

  /** A map that was lost or damaged is no map: the track is drawn without it. */
  function current(): Promise<OpenMap> {
    opened ??= readFile(choicePath, 'utf8')
      .then((text) => open(choiceSchema.parse(JSON.parse(text))))
      .catch(() => null);
    return opened;
  }

  async function choose(choice: Choice, draftPath?: string): Promise<void> {
    const chosen = current().then(async (earlier) => {
      await earlier?.tiles.close();
      await mkdir(folder, { recursive: true });
      await (draftPath ? rename(draftPath, copyPath) : rm(copyPath, { force: true }));
      writeAtomically(choicePath, JSON.stringify(choice));
      return open(choice);
    });
    opened = chosen.catch(() => null);
    emit('mapChanged', (await chosen)?.map ?? null);
  }

  return {
    describeMap: async () => (await current())?.map ?? null,
    async chooseMapFile(handle) {
      const { path, name } = files.source(handle);
      await (await openMapFile(path, name)).close();
      const draftPath = `${copyPath}.part`;
      await mkdir(folder, { recursive: true });
      await copyFile(path, draftPath, constants.COPYFILE_FICLONE).catch(async ({ code }) => {
        await rm(draftPath, { force: true });
        throw new UserError(`${name} cannot be copied into ${folder} (${code}). Free some space there.`);
      });
      await choose({ fileName: name }, draftPath);
    },
    chooseMapAddress(address) {
      hostOf(address.template);
      return choose({ address });
    },
    clearMap: () => choose(null),
    forgetMapTiles: () => rm(tileFolder, { recursive: true, force: true }),
    readMapTile: async (zoom, column, row) => (await current())?.tiles.read(zoom, column, row) ?? null,
    readMapShapes: () => readShapes(copyPath),
    close: async () => (await opened)?.tiles.close(),
  };
}
