import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { decode } from '../../../support/device-log.ts';
import { findCorpus } from '../../../support/prerequisites.ts';

const corpus = findCorpus();
const folder = `${corpus}/compass/gpsd-receiver-logs`;
const WITHOUT_FIXES = ['skytraq-A8.log', 'pypilot.log', 'tnt-revolution.log'];
const logs = corpus ? readdirSync(folder).filter((name) => name.endsWith('.log') && !WITHOUT_FIXES.includes(name)) : [];

const timeOfDayMs = (utcS: number) => Math.round((utcS % 86400) * 1000);
const degrees = (text: string, side: string) =>
  (Math.floor(Number(text) / 100) + (Number(text) % 100) / 60) * ('SW'.includes(side) ? -1 : 1);

/** By type: the cells of the time and the latitude, and whether the sentence has a fix. */
const LAYOUTS = {
  RMC: [1, 3, (cells) => cells[2] === 'A'],
  GGA: [1, 2, (cells) => Number(cells[6]) > 0],
  GNS: [1, 2, (cells) => /[^N]/.test(cells[6])],
  GLL: [5, 1, (cells) => cells[6] === 'A'],
};

/** The log's own sentences, read as plainly as possible. gpsd is no guide here: it fills in values never sent. */
function sentenceFixes(text: string) {
  const byTime = new Map();
  for (const [type, [timeAt, latAt, hasFix]] of Object.entries(LAYOUTS)) {
    for (const [, body, sum] of text.matchAll(new RegExp(`\\$(..${type},[^*$]*)\\*(\\w\\w)`, 'g'))) {
      const cells = body.split(',');
      const checked = [...body].reduce((xor, each) => xor ^ each.charCodeAt(0), 0) === Number.parseInt(sum, 16);
      const time = cells[timeAt] ?? '';
      const ms = Math.round((time.slice(0, 2) * 3600 + time.slice(2, 4) * 60 + Number(time.slice(4))) * 1000);
      if (!checked || !hasFix(cells) || byTime.has(ms)) continue;
      const [knots, track] = type === 'RMC' ? cells.slice(7, 9).map(Number.parseFloat) : [];
      const [lat, lon] = [latAt, latAt + 2].map((at) => degrees(cells[at], cells[at + 1]));
      byTime.set(ms, [{ lat, lon, speed: (knots * 1852) / 3600, track }]);
    }
  }
  return byTime;
}

/** gpsd's decoding: all its reports of each time, since one epoch may have several. */
function gpsdReports(text: string) {
  const lines = text.split('\n').filter((line) => line.startsWith('{"class":"TPV"'));
  const reports = lines.map((line) => JSON.parse(line)).filter(({ time, lat }) => time && lat !== undefined);
  return Map.groupBy(reports, ({ time }) => timeOfDayMs(Date.parse(time) / 1000));
}

const agrees = (fix, { lat, lon, speed, track }) =>
  Math.abs(lat - fix.latDeg) + Math.abs(lon - fix.lonDeg) < 1e-5 &&
  (!(speed >= 0) || Math.abs(speed - fix.speedMps) <= 0.002) &&
  (!(track >= 0) || Math.abs(track - fix.courseDeg) <= 0.01);

/** At this one epoch gpsd reports the receiver's second solution, HNR-PVT, in place of NAV-PVT. */
const GPSD_DIFFERS = { 'ublox-neo-m8l.log': [timeOfDayMs(Date.parse('2024-01-30T15:32:00Z') / 1000)] };

describe.skipIf(!corpus)('real receivers', () => {
  test.each(logs)('%s decodes to what it holds, at any chunk size', (name) => {
    const bytes = readFileSync(`${folder}/${name}`);
    const sink = decode(bytes);
    const fixes = sink.fixes.filter(({ latDeg }) => !Number.isNaN(latDeg));
    const byTime = Map.groupBy(fixes, ({ timeS }) => timeOfDayMs(timeS));
    const pvtCount = sink.tally().read['UBX NAV-PVT'];
    const held = pvtCount
      ? gpsdReports(readFileSync(`${folder}/${name}.chk`, 'utf8'))
      : sentenceFixes(bytes.toString('latin1'));
    if (pvtCount) expect(fixes.length).toBe(pvtCount);
    else expect([...byTime.keys()].sort()).toEqual([...held.keys()].sort());

    const compared = [...byTime].filter(([ms]) => held.has(ms));
    // A receiver whose clock steps back gives two fixes for one time.
    const differing = compared.filter(([ms, own]) => !own.some((fix) => held.get(ms).some((it) => agrees(fix, it))));
    expect(compared.length).toBeGreaterThanOrEqual(Math.max(1, byTime.size - 2));
    expect(differing.map(([ms]) => ms)).toEqual(GPSD_DIFFERS[name] ?? []);

    for (const chunkBytes of [1, 61]) {
      const chunked = decode(bytes, chunkBytes);
      expect([chunked.fixes, chunked.tally()]).toEqual([sink.fixes, sink.tally()]);
    }
  });
});
