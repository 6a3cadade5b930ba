import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { describe, expect, it, onTestFinished } from 'vitest';
import { openWorkstation } from '../../support/open-workstation.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { startTileServer, TILE } from '../../support/tile-server.ts';

function withFile(name, write) {
  const opened = openWorkstation();
  const path = join(scratchFolder(), name);
  write(path);
  return { ...opened, path, choose: () => opened.api.chooseMapFile(opened.workstation.giveFiles([path])[0].handle) };
}

const mbtiles = (format) => (path) => {
  const database = new Database(path);
  database.exec(
    'CREATE TABLE metadata (name, value); CREATE TABLE tiles (zoom_level, tile_column, tile_row, tile_data)',
  );
  const note = database.prepare('INSERT INTO metadata VALUES (?, ?)');
  note.run('format', format);
  note.run('attribution', '<a href="x">&copy; Survey</a>');
  // The specification's own example: XYZ 11/327/791 is stored in row 1256.
  database.prepare('INSERT INTO tiles VALUES (11, 327, 1256, ?)').run(TILE);
  database.close();
};

/** Version 3, uncompressed, with the one tile 1/0/1, whose id on the Hilbert curve is 2. */
const pmtiles = (tileType) => (path) => {
  const [directory, metadata, tile] = [
    Buffer.from([1, 2, 1, 4, 1]),
    Buffer.from('{"attribution":"Survey"}'),
    Buffer.from('tile'),
  ];
  const header = Buffer.alloc(127);
  header.write('PMTiles\x03');
  const tilesAt = 127 + directory.length + metadata.length;
  [127, directory.length, 127 + directory.length, metadata.length, tilesAt, 0, tilesAt, tile.length, 1, 1, 1].forEach(
    (value, i) => {
      header.writeBigUInt64LE(BigInt(value), 8 + 8 * i);
    },
  );
  header.set([1, 1, 1, tileType, 1, 1], 96);
  writeFileSync(path, Buffer.concat([header, directory, metadata, tile]));
};

describe('a map file', () => {
  it('of MBTiles gives rows from the north, its credit as text, and outlasts the original and a restart', async () => {
    const { choose, path, workstation, dataFolder } = withFile('town.mbtiles', mbtiles('png'));
    await choose();
    await workstation.close();
    rmSync(path);
    const { api } = openWorkstation(dataFolder);
    expect(await api.describeMap()).toMatchObject({
      name: 'town.mbtiles',
      attribution: '© Survey',
      minZoom: 11,
      maxZoom: 11,
    });
    expect(TILE.equals(await api.readMapTile(11, 327, 791))).toBe(true);
    expect(await api.readMapTile(11, 327, 1256)).toBeNull();
  });

  it('of PMTiles gives its tiles', async () => {
    const { choose, api } = withFile('town.pmtiles', pmtiles(2));
    await choose();
    expect(await api.describeMap()).toMatchObject({ kind: 'pmtiles', attribution: 'Survey' });
    expect(Buffer.from(await api.readMapTile(1, 0, 1)).toString()).toBe('tile');
    expect(await api.readMapTile(1, 1, 0)).toBeNull();
  });

  it('of GeoJSON gives its shapes, also after a byte-order mark', async () => {
    const line = {
      type: 'LineString',
      coordinates: [
        [11, 48],
        [11.1, 48],
      ],
    };
    const { choose, api } = withFile('roads.json', (path) => writeFileSync(path, `\uFEFF${JSON.stringify(line)}`));
    await choose();
    expect(JSON.parse(await api.readMapShapes())).toEqual(line);
  });

  it.each([
    ['v.mbtiles', mbtiles('pbf'), /^v\.mbtiles holds vector tiles.*raster/],
    ['v.pmtiles', pmtiles(1), /^v\.pmtiles holds vector tiles/],
    ['other.json', (path) => writeFileSync(path, '{"type":"Topology"}'), /^other\.json is not a sound/],
    ['cut.mbtiles', (path) => writeFileSync(path, 'SQLite format 3\0'), /^cut\.mbtiles is not a sound/],
  ])('is refused by name, and changes nothing: %s', async (name, write, message) => {
    const { choose, api } = withFile(name, write);
    await expect(choose()).rejects.toThrow(message);
    expect(await api.describeMap()).toBeNull();
  });
});

describe('a tile address', () => {
  async function served(answer?) {
    const server = await startTileServer(answer);
    onTestFinished(server.stop);
    const { api } = openWorkstation();
    const use = (online) => api.chooseMapAddress({ template: server.template, attribution: 'Us', online });
    await use(true);
    return { server, api, use };
  }

  it('is asked only for what is viewed, once, and what was viewed is there offline', async () => {
    const { server, api } = await served();
    expect(server.asked).toEqual([]);
    await api.readMapTile(3, 4, 2);
    await api.readMapTile(3, 4, 2);
    expect(server.asked).toEqual(['/3/4/2.png']);
    server.stop();
    expect(TILE.equals(await api.readMapTile(3, 4, 2))).toBe(true);
    await expect(api.readMapTile(3, 4, 3)).rejects.toThrow(/^127\.0\.0\.1:\d+ does not answer/);
  });

  it('is not asked once fetching is switched off', async () => {
    const { server, api, use } = await served();
    await api.readMapTile(3, 4, 2);
    await use(false);
    expect([(await api.readMapTile(3, 4, 2)).length, await api.readMapTile(3, 4, 3)]).toEqual([TILE.length, null]);
    await api.forgetMapTiles();
    expect([await api.readMapTile(3, 4, 2), server.asked.length]).toEqual([null, 1]);
  });

  it('does not keep a log-in page as a tile', async () => {
    const answers = [
      [200, '<html>Please log in'],
      [200, TILE],
    ];
    const { api } = await served(() => answers.shift());
    await expect(api.readMapTile(1, 0, 0)).rejects.toThrow(/not a picture/);
    expect(TILE.equals(await api.readMapTile(1, 0, 0))).toBe(true);
  });

  it.each(['file:///tiles/{z}/{x}/{y}.png', 'http://127.0.0.1/map.png'])(
    'must name tiles on the web: %s',
    async (template) => {
      const { api } = openWorkstation();
      await expect(api.chooseMapAddress({ template, attribution: '', online: true })).rejects.toThrow(
        /^A tile address begins/,
      );
    },
  );
});
