import { expect, test } from 'vitest';
import { listCompassSample, listTrackRow } from '../../../shared/drive/tracks/listed-rows.ts';
import { COMPASS_COLUMNS } from '../../../shared/model/compass.ts';
import { TRACK_COLUMNS } from '../../../shared/model/track.ts';

test.each([
  [listTrackRow, TRACK_COLUMNS, 0],
  [listCompassSample, COMPASS_COLUMNS, Number.NaN],
])('%o keeps the order of its columns', (list, names, timeS) => {
  const values = new Float64Array(names.length);
  list(Object.fromEntries(names.map((name, i) => [name, i])), values);
  expect([...values]).toEqual([...names.keys()].with(0, timeS));
});
