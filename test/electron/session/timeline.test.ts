import { expect, test } from 'vitest';
import { Timeline } from '../../../electron/session/timeline.ts';
import { headingLine } from '../../support/played-device.ts';

function timelineOf(...ports: string[]) {
  const channels = ports.map((port) => ({ port, definition: () => ({ name: port, options: { protocol: 'auto' } }) }));
  const timeline = new Timeline(1, { channels, nowS: () => 0 }, {}, (error) => expect.fail(String(error)));
  const push = (index, n, hostS) =>
    timeline.push(channels[index], { bytes: Buffer.from(headingLine(n)), hostS }, false);
  return { timeline, push };
}

test('what waited through a stall is not drawn at its end', () => {
  const { timeline, push } = timelineOf('COM3');
  push(0, 0, 100);
  timeline.noteStall(100, 120);
  for (let n = 1; n < 50; n++) push(0, n, 120.01);
  push(0, 50, 120.5);
  expect([...timeline.nextEvent().update.compassSamples.headingDeg]).toEqual([80, 85]);
  expect(timeline.gaps).toEqual([{ port: 'COM3', startS: 100, endS: 120 }]);
});

test('a window that loads late gets the past of every compass, each by itself', () => {
  const { timeline, push } = timelineOf('COM3', 'COM4');
  for (const n of [0, 10]) {
    push(0, n, 100 + n);
    push(1, n + 50, 100 + n);
    timeline.nextEvent();
  }
  const { compassSource, compassSamples, otherCompasses } = timeline.historyEvent().update;
  const all = [{ source: compassSource, samples: compassSamples }, ...otherCompasses];
  expect(Object.fromEntries(all.map(({ source, samples }) => [source.name, [...samples.headingDeg]]))).toEqual({
    'HCHDM (COM3)': [80, 81],
    'HCHDM (COM4)': [85, 86],
  });
});

test('a compass that is chosen later is charted at once, with its own past', () => {
  const { timeline, push } = timelineOf('COM3', 'COM4');
  push(0, 0, 100);
  push(1, 50, 100);
  expect(timeline.nextEvent().update.compassSource?.name).toBe('HCHDM (COM3)');
  timeline.choose({ compass: 'HCHDM (COM4)' });
  expect(timeline.nextEvent().update.compassSource?.name).toBe('HCHDM (COM4)');
  expect([...timeline.historyEvent().update.compassSamples.headingDeg]).toEqual([85]);
});
