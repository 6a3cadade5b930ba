import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openInputs } from '../../../../electron/import/open-inputs.ts';
import { buildDrive } from '../../../../shared/drive/build-drive.ts';
import { SPEED_OF_LIGHT_MPS, wavelengthM } from '../../../../shared/gnss/carrier.ts';
import { TallySink } from '../../../../shared/model/tally.ts';
import { saveFiles } from '../../../support/logged-drive.ts';
import { readPaths } from '../../../support/logs/read-log.ts';
import { findCorpus } from '../../../support/prerequisites.ts';

const corpus = findCorpus();
const HEADER =
  '# Raw,utcTimeMillis,TimeNanos,FullBiasNanos,Svid,State,ReceivedSvTimeNanos,Cn0DbHz,PseudorangeRateMetersPerSecond,CarrierFrequencyHz,ConstellationType';
/** Android's number for each system, how far its time is ahead of GPS time, and after how long it repeats. */
const SYSTEMS = { G: [1, 0, 604800], J: [4, 0, 604800], R: [3, 10782, 86400], C: [5, -14, 604800], E: [6, 0, 604800] };

function rawRows({ time, observations }): string[] {
  const clockNs = BigInt(Math.round(time.towS * 1e9));
  const fullBiasNs = -BigInt(time.week) * 604800n * 10n ** 9n;
  return observations.map(({ satellite, signal, glonassChannel, pseudorangeM, dopplerHz, cn0DbHz }) => {
    const [constellation, aheadS, periodS] = SYSTEMS[satellite[0]];
    const lengthM = wavelengthM(satellite, signal, glonassChannel);
    const sentNs = Math.round(((time.towS + aheadS - pseudorangeM / SPEED_OF_LIGHT_MPS) % periodS) * 1e9);
    const measured = [
      Number(satellite.slice(1)) + (satellite[0] === 'J' ? 192 : 0),
      8 | 128,
      sentNs,
      cn0DbHz,
      -dopplerHz * lengthM,
    ];
    return ['Raw', '', clockNs, fullBiasNs, ...measured, SPEED_OF_LIGHT_MPS / lengthM, constellation].join();
  });
}

// No real GnssLogger file at hand has a navigation file of its day, so a phone's RINEX is written back as Raw rows.
test.skipIf(!corpus).each([/flexpak6/, /pixel4/])(
  'Raw rows solve as the RINEX %s that they were made from',
  async (file) => {
    const folder = join(corpus, 'raw/city-hong-kong-whampoa');
    const paths = (pattern: RegExp) =>
      readdirSync(folder).flatMap((name) => (pattern.test(name) ? join(folder, name) : []));
    const [rinex] = paths(file);
    const navigation = await openInputs(paths(/^hkqt/));
    const channels = new Map();
    const sink = new TallySink();
    sink.ephemeris = ({ satellite, channel }) => channels.set(satellite, channel);
    for (const input of navigation) input.read(sink);
    const epochs = (await readPaths([rinex])).epochs.slice(0, 30).map((epoch) => ({
      ...epoch,
      observations: epoch.observations
        .filter(({ signal }) => !/2[WP]/.test(signal))
        .map((each) => ({ ...each, glonassChannel: channels.get(each.satellite) ?? Number.NaN })),
    }));
    const phone = await openInputs(saveFiles({ log: `${[HEADER, ...epochs.flatMap(rawRows)].join('\n')}\n` }));
    const original = { name: 'RINEX', read: (target) => epochs.forEach((epoch) => void target.observations(epoch)) };
    const solve = (inputs) => buildDrive([...inputs, ...navigation], { method: 'doppler' }).tracks.doppler;
    const [theirs, ours] = [solve([original]), solve(phone)];
    expect(ours.length).toBe(30);
    expect([...ours.satellites]).toEqual([...theirs.satellites]);
    for (const key of ['timeS', 'veMps', 'vnMps']) expect(ours[key][15]).toBeCloseTo(theirs[key][15], 2);
    expect(Math.abs(ours.latDeg[15] - theirs.latDeg[15]) * 111e3).toBeLessThan(2);
  },
);
