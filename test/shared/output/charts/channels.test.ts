import { expect, test } from 'vitest';
import { median } from '../../../../shared/math/statistics/samples.ts';
import { channelChart, channelsOf } from '../../../../shared/output/charts/channels.ts';
import { analyzedLog, simulatedLog } from '../../../support/simulated-log.ts';

const { drive, analysis } = analyzedLog(
  simulatedLog({ scenario: 'paper', restS: 0, durationS: 200, compassFormat: 'vectornav' }),
);
const charts = new Map(channelsOf(drive).map((channel) => [channel.title, channelChart(channel, analysis.settings)]));
const valuesOf = (title, line = 0) => charts.get(title).series[line].y;

test('each channel that is offered has values inside its axis', () => {
  expect([...charts.keys()]).toEqual(
    expect.arrayContaining(['Satellites', 'Fix type', 'Turn rate', 'Gyro', 'Aided heading']),
  );
  for (const [title, { y }] of charts) {
    expect(median(valuesOf(title)), title).toBeGreaterThanOrEqual(y.min);
    expect(median(valuesOf(title)), title).toBeLessThanOrEqual(y.max);
  }
});

test("the field's strength and dip are those of Beijing, where the drive is simulated", () => {
  // In 2017, by the World Magnetic Model: about 54.7 µT, dipping 59°.
  expect(Math.abs(median(valuesOf('Field strength')) - 54.7)).toBeLessThan(1);
  expect(Math.abs(median(valuesOf('Field dip')) - 59)).toBeLessThan(1);
});
