import { constants } from 'node:fs';
import { copyFile, mkdir, readFile, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import { type mapCalls, tileAddressSchema } from '../../shared/contract/maps.ts';
import { UserError } from '../../shared/text/user-error.ts';
import { writeAtomically } from '../files/write-atomically.ts';
import type { Service, ServiceContext } from '../host/service.ts';
import { type OpenMap, openMapFile, readShapes } from '../maps/map-files.ts';
import { hostOf, openTileServer } from '../maps/tile-server.ts';

const choiceSchema = z.union([z.object({ fileName: z.string() }), z.object({ address: tileAddressSchema }), z.null()]);
type Choice = z.infer<typeof choiceSchema>;

export function createMapService({ dataFolder, emit, files }: ServiceContext): Service<typeof mapCalls> {
  const folder = join(dataFolder, 'maps');
  const [choicePath, copyPath, tileFolder] = ['choice.json', 'map', 'tiles'].map((name) => join(folder, name));
  let opened: Promise<OpenMap | null> | undefined;

  async function open(choice: Choice): Promise<OpenMap | null> {
    if (!choice) return null;
    return 'address' in choice ? openTileServer(choice.address, tileFolder) : openMapFile(copyPath, choice.fileName);
  }

  /** A map that was lost or damaged is no map: the track is drawn without it. */
  function current(): Promise<OpenMap | null> {
    opened ??= readFile(choicePath, 'utf8')
      .then((text) => open(choiceSchema.parse(JSON.parse(text))))
      .catch(() => null);
    return opened;
  }

  async function choose(choice: Choice, draftPath?: string): Promise<void> {
    const chosen = current().then(async (earlier) => {
      await earlier?.close();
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
    readMapTile: async (zoom, column, row) => (await current())?.read(zoom, column, row) ?? null,
    readMapShapes: () => readShapes(copyPath),
    close: async () => (await opened)?.close(),
  };
}
