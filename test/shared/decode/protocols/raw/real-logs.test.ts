import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { openInputs } from '../../../../../electron/import/open-inputs.ts';
import { isMsm } from '../../../../../shared/decode/protocols/rtcm/msm-header.ts';
import { RTCM } from '../../../../../shared/decode/protocols/rtcm/rtcm.ts';
import { messageNumber } from '../../../../../shared/decode/protocols/rtcm/rtcm-frame.ts';
import { UBX } from '../../../../../shared/decode/protocols/ubx/frame.ts';
import { buildDrive } from '../../../../../shared/drive/build-drive.ts';
import { chooseTrack } from '../../../../../shared/drive/tracks/choose-track.ts';
import { wavelengthM } from '../../../../../shared/gnss/carrier.ts';
import { satelliteState } from '../../../../../shared/gnss/orbit.ts';
import { secondsBetween } from '../../../../../shared/gnss/time.ts';
import { bytesInput } from '../../../../support/bytes-input.ts';
import { findCorpus, findProgram } from '../../../../support/prerequisites.ts';
import { convbin, decodeRinex, decodeStream, framesOf, missingEphemerides } from './raw-records.ts';

const corpus = findCorpus();
const hasConvbin = findProgram('convbin', 'rtklib');
const path = (name) => join(corpus, 'raw', name);

const COLD_START = 'static-ubx-cold-start/16dBatt_no_interference_coldstart.ubx';
const FOUR_SYSTEMS = 'static-ubx-four-systems/pygpsdata_testobsnavdata.log';
const LEGACY = 'static-ubx-legacy/ubx_20080526.ubx';
const WALK = 'walk-ubx-rtk/gnss_1730.ubx';
const MSM7 = 'static-rtcm3-msm7/missing-beidou-STR17.rtcm3';
const ROLLOVER_MSM7 = 'static-rtcm3-week-rollover/week-rollover-STR17.rtcm3';
const ROLLOVER_MSM4 = 'static-rtcm3-week-rollover/week-rollover-STR24.rtcm3';

describe.skipIf(!corpus)('real raw logs', () => {
  test.each([
    [COLD_START, 'rtklib.nav', 29],
    [FOUR_SYSTEMS, 'rtklib.nav', 20],
    [LEGACY, 'rtklib.nav', 18],
    [WALK, 'rtklib.nav', 18],
    [MSM7, 'rtklib.nav', 30],
  ])('%s holds the ephemerides of %s, and no damaged frame', (log, nav, count) => {
    const records = decodeStream(readFileSync(path(log)));
    const expected = decodeRinex(path(join(dirname(log), nav))).ephemerides;
    expect(expected).toHaveLength(count);
    expect(missingEphemerides(expected, records.ephemerides)).toEqual([]);
    expect(records.tally().skipped).not.toHaveProperty('bad navigation frame');
  });

  test("every ephemeris of the cold start is in its publisher's navigation file", () => {
    const { ephemerides } = decodeStream(readFileSync(path(COLD_START)));
    expect(ephemerides).toHaveLength(28);
    expect(missingEphemerides(ephemerides, decodeRinex(path(COLD_START.replace(/ubx$/, 'nav'))).ephemerides)).toEqual(
      [],
    );
  });

  test.each([
    ['Galileo F/NAV', 'I/NAV', 2, 3, 1],
    ['GPS CNAV', 'LNAV', 0, 6, 0],
  ])('%s puts the satellites where %s does', (_, __, gnssId, signalId, checkedSignalId) => {
    const frames = framesOf(UBX, readFileSync(path(WALK)));
    const [ephemerides, checked] = [signalId, checkedSignalId].map((id) => {
      const isWanted = (frame) => frame[3] === 0x15 || (frame[3] === 0x13 && frame[6] === gnssId && frame[8] === id);
      return decodeStream(Buffer.concat(frames.filter(isWanted))).ephemerides;
    });
    const apart = (a, b) => Math.hypot(...a.map((value, i) => value - b[i]));
    const pairs = ephemerides.flatMap((a) => checked.filter((b) => b.satellite === a.satellite).map((b) => [a, b]));
    expect(pairs.length).toBeGreaterThanOrEqual(4);
    for (const pair of pairs) {
      const [a, b] = pair.map((ephemeris) =>
        satelliteState(ephemeris, secondsBetween(ephemeris.toe, { week: 2381, towS: 408700 })),
      );
      expect(pair[0].healthy).toBe(pair[1].healthy);
      expect(Math.abs(pair[0].groupDelayS - pair[1].groupDelayS)).toBeLessThan(2e-9);
      expect(apart(a.positionM, b.positionM)).toBeLessThan(2);
      expect(apart(a.velocityMps, b.velocityMps)).toBeLessThan(0.002);
      expect(Math.abs(a.clockBiasS - b.clockBiasS)).toBeLessThan(5e-9);
    }
  });

  test.each([
    ['as it is', () => true],
    ['without message 1013', (number) => number !== 1013],
    ['with only the GPS ephemerides to date it', (number) => number > 1070 || number === 1019],
    ['with only the GLONASS ephemerides to date it', (number) => number > 1070 || number === 1020],
  ])('the stream across the end of a week keeps every second, %s', (_, keep) => {
    for (const [log, firstTowS, count] of [
      [ROLLOVER_MSM7, 604218, 1126],
      [ROLLOVER_MSM4, 604209, 1134],
    ]) {
      const frames = framesOf(RTCM, readFileSync(path(log))).filter((frame) => keep(messageNumber(frame)));
      const { epochs, warnings } = decodeStream(Buffer.concat(frames));
      const first = { week: 2009, towS: firstTowS };
      expect(epochs.map(({ time }) => secondsBetween(first, time))).toEqual([...Array(count).keys()]);
      const systemsOf = ({ observations }) => new Set(observations.map(({ satellite }) => satellite[0]));
      expect(epochs.slice(1).filter((epoch) => systemsOf(epoch).size !== 5)).toEqual([]);
      expect([...warnings]).toEqual([]);
    }
  });

  test('observations with no date are solved with a navigation file, and ask for one without', async () => {
    const frames = framesOf(RTCM, readFileSync(path(MSM7))).filter((frame) => isMsm(messageNumber(frame)));
    const log = bytesInput('bare.rtcm3', Buffer.concat(frames));
    const navigation = await openInputs([path(join(dirname(MSM7), 'rtklib.nav'))]);
    const { track } = chooseTrack(buildDrive([log, ...navigation], { method: 'doppler' }), 'doppler');
    expect(track).toHaveLength(502);
    expect(track.timeS[0]).toBeCloseTo(Date.parse('2018-07-18T03:15:51Z') / 1000, 2);
    expect(Math.max(...track.speedMps)).toBeLessThan(0.05);
    expect(buildDrive([log]).warnings).toEqual([expect.stringContaining('Add a navigation file')]);
  });

  describe.skipIf(!hasConvbin)('beside RTKLIB', () => {
    test('all six RTCM ephemeris messages agree', () => {
      const { nav } = convbin(path(ROLLOVER_MSM4), 'rtcm3', '-tr', '2018/07/14', '23:50:00');
      const expected = decodeRinex(nav).ephemerides;
      expect(new Set(expected.map(({ satellite }) => satellite[0])).size).toBe(5);
      expect(missingEphemerides(expected, decodeStream(readFileSync(path(ROLLOVER_MSM4))).ephemerides)).toEqual([]);
    });

    test.each([
      [FOUR_SYSTEMS, ['ubx'], 2822],
      [LEGACY, ['ubx'], 2133],
      [WALK, ['ubx'], 11156],
      [MSM7, ['rtcm3', '-tr', '2018/07/18', '03:16:00'], 57003],
      [ROLLOVER_MSM4, ['rtcm3', '-tr', '2018/07/14', '23:50:00'], 157004],
    ])(
      'the observations of %s agree',
      (log, format, count) => {
        const key = ({ week, towS }) => `${week} ${towS.toFixed(3)}`;
        const ours = new Map(decodeStream(readFileSync(path(log))).epochs.map((epoch) => [key(epoch.time), epoch]));
        const theirs = decodeRinex(convbin(path(log), ...format).obs).epochs;
        const pairs = theirs.flatMap(({ time, observations }) =>
          observations.map((expected) => [expected, counterpart(ours.get(key(time)).observations, expected)]),
        );
        expect(pairs).toHaveLength(count);
        expect(pairs.filter(([expected, found]) => !sameMeasurement(expected, found))).toEqual([]);
      },
      60_000,
    );
  });
});

/** RTKLIB gives some u-blox signals another attribute. */
function counterpart(observations, { satellite, signal }) {
  const onBand = observations.filter((other) => other.satellite === satellite && other.signal[0] === signal[0]);
  return onBand.find((other) => other.signal === signal) ?? onBand[0];
}

/** To the three decimals of RINEX, wherever RTKLIB has a value. Phases are compared in metres. */
function sameMeasurement(expected, found) {
  const phaseM = ({ satellite, signal, glonassChannel, phaseCycles }) =>
    phaseCycles * wavelengthM(satellite, signal, glonassChannel);
  const pairs = ['pseudorangeM', 'dopplerHz', 'cn0DbHz'].map((name) => [expected[name], found[name]]);
  return [...pairs, [phaseM(expected), phaseM(found)]].every(([a, b]) => Number.isNaN(a) || Math.abs(a - b) < 0.001);
}
