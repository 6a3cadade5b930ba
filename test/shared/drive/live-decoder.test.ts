import { expect, test } from 'vitest';
import { LiveDecoder } from '../../../shared/drive/live/live-decoder.ts';
import { chooseTrack } from '../../../shared/drive/tracks/choose-track.ts';
import { joinRows } from '../../../shared/math/series/table.ts';
import { TRACK_COLUMNS } from '../../../shared/model/track.ts';
import { simulateDrive } from '../../../shared/simulation/simulate-drive.ts';
import { driveOf, NOON_UTC_S, rmc, sentence } from '../../support/device-log.ts';

const HOST_START_S = 5000;

function playLive(options) {
  const chunks = [...simulateDrive({ scenario: 'town', restS: 5, durationS: 60, ...options }).chunks()];
  const decoder = new LiveDecoder({ streams: [{}, {}] });
  const updates = chunks.map(({ stream, timeS, bytes }) => {
    decoder.push(stream === 'gnss' ? 0 : 1, bytes, HOST_START_S + timeS);
    return decoder.take();
  });
  const trackOf = (method) =>
    joinRows(
      TRACK_COLUMNS,
      updates.flatMap(({ tracks }) => tracks[method] ?? []),
    );
  return { updates, trackOf, offline: driveOf(chunks.map(({ bytes }) => bytes)) };
}

test("live decoding gives the numbers of offline work, on the logger's clock", () => {
  const { updates, trackOf, offline } = playLive({});
  expect(trackOf('receiver').azimuthDeg).toEqual(offline.tracks.receiver?.azimuthDeg);
  expect(trackOf('position').azimuthDeg).toEqual(chooseTrack(offline, 'position').track.azimuthDeg.slice(0, -1));
  expect(trackOf('receiver').timeS[100]).toBeCloseTo(HOST_START_S + 20, 5);
  expect(updates.flatMap(({ compassSamples }) => [...compassSamples.headingDeg])).toEqual([
    ...(offline.compass?.samples.headingDeg ?? []),
  ]);
  expect(updates.at(-1)).toMatchObject({ bestMethod: 'receiver', simulated: true, warnings: [] });
});

test('a second compass is named and kept apart', () => {
  const decoder = new LiveDecoder({ streams: [{}] });
  for (let i = 0; i < 10; i++)
    decoder.push(0, Buffer.from(sentence('HCHDG,10,,,1,E') + sentence('HCHDG,12,,,,')), i / 10);
  const { compassSamples, otherCompasses, warnings } = decoder.take();
  expect([...compassSamples.headingDeg]).toEqual(Array(10).fill(10));
  expect(otherCompasses).toMatchObject([
    { source: { name: 'HCHDG #2' }, samples: { headingDeg: new Float64Array(10).fill(12) } },
  ]);
  expect(warnings).toEqual([expect.stringContaining('Only "HCHDG" is used')]);
});

test('choosing another compass keeps each sample with its own device', () => {
  const decoder = new LiveDecoder({ streams: [{}] });
  const send = (hostS: number) => decoder.push(0, Buffer.from(sentence('HCHDM,10,M') + sentence('IIHDM,12,M')), hostS);
  for (let i = 0; i < 5; i++) send(i / 10);
  decoder.chooseCompass('IIHDM');
  send(0.5);
  const { compassSource, compassSamples, otherCompasses, warnings } = decoder.take();
  expect(compassSource?.name).toBe('IIHDM');
  expect(new Set(compassSamples.headingDeg)).toEqual(new Set([12]));
  expect(otherCompasses).toMatchObject([
    { source: { name: 'HCHDM' }, samples: { headingDeg: new Float64Array(6).fill(10) } },
  ]);
  expect(warnings).toEqual([]);
});

test('a live date 1024 weeks early is offered a correction', () => {
  const missedWith = (weekRollovers) => {
    const decoder = new LiveDecoder({ streams: [{}], weekRollovers });
    for (const second of [0, 1]) decoder.push(0, Buffer.from(rmc(second)), NOON_UTC_S + 1024 * 604800 + second);
    return decoder.take().missedWeekRollovers;
  };
  expect([missedWith(0), missedWith(1)]).toEqual([1, 0]);
});

test('a line broken by a gap is not completed with what comes after it', () => {
  const decoder = new LiveDecoder({ streams: [{}] });
  decoder.push(0, Buffer.from('Heading: 10.5\nHeading: 1'), 0);
  decoder.breakStream(0);
  decoder.push(0, Buffer.from('99.5\nHeading: 11.5\n'), 9);
  expect([...decoder.take().compassSamples.headingDeg]).toEqual([10.5, 11.5]);
});

test('raw measurements wait for their ephemeris, and then give the best velocity', () => {
  const { updates, trackOf, offline } = playLive({ gnssFormat: 'raw' });
  const waits = updates.map(({ waiting }) => waiting.doppler);
  expect(waits).toContainEqual(expect.stringMatching(/^waiting for ephemeris: \d of 4 satellites/));
  expect([waits.at(-1), updates.at(-1)?.bestMethod]).toEqual([undefined, 'best']);
  expect(trackOf('doppler').azimuthDeg.at(-1)).toBeCloseTo(offline.tracks.doppler?.azimuthDeg.at(-1) as number, 1);
  expect(offline.tracks.doppler?.length).toBe(300);
});
