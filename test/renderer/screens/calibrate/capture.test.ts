import { expect, test } from 'vitest';
import { Capture } from '../../../../renderer/screens/calibrate/model/capture.ts';
import { COMPASS_COLUMNS } from '../../../../shared/model/compass.ts';
import { TRACK_COLUMNS } from '../../../../shared/model/track.ts';
import { tableOf } from '../../state/live/live-updates.ts';

const rows = (columns, timesS) =>
  tableOf(
    columns,
    timesS.map((timeS) => ({ timeS })),
  );

test('takes the rows of its span once, and all samples of a chunk that share a time', () => {
  const capture = new Capture({ startS: 1, endS: 5 });
  capture.add(rows(TRACK_COLUMNS, [0, 2]), rows(COMPASS_COLUMNS, [0.5, 2, 2]));
  capture.add(rows(TRACK_COLUMNS, [0, 2, 4, 6]), rows(COMPASS_COLUMNS, [0.5, 2, 2, 5, 5.1]));
  expect([...capture.track.toTable().timeS]).toEqual([2, 4]);
  expect([...capture.samples.toTable().timeS]).toEqual([2, 2, 5]);
});
