import Papa from 'papaparse';
import { SaxesParser } from 'saxes';
import { describe, expect, it } from 'vitest';
import { formatSentence } from '../../../../shared/decode/protocols/nmea/sentence.ts';
import { buildDrive } from '../../../../shared/drive/build-drive.ts';
import { exportText } from '../../../../shared/output/export/export-text.ts';
import { bytesInput } from '../../../support/bytes-input.ts';

const NOON_S = Date.UTC(2024, 2, 15, 12) / 1000;

/** Parked, then east at 20 knots, then a minute of silence. */
const FIXES = [
  ['120000', '0.0', ''],
  ['120001', '20.0', '90.0'],
  ['120002', '20.0', '90.0'],
  ['120102', '20.0', '90.0'],
  ['120103', '20.0', '90.0'],
];

function exported(options, { text = 'Run', ...driveChanges } = {}, place = '4807.0380,N,01131.0000,W') {
  const log = FIXES.map(([time, knots, course]) =>
    formatSentence(`GPRMC,${time},A,${place},${knots},${course},150324,,,A`),
  );
  const built = buildDrive([bytesInput('run.nmea', Buffer.from(log.join('')))]);
  const drive = { ...built, markers: [{ timeS: NOON_S + 1.2, note: text }], ...driveChanges };
  const track = drive.tracks.receiver;
  const provenance = { generator: 'Maker 1.0', name: text, vehicle: '', notes: text, inputs: [] };
  return [...exportText({ drive, track, analysis: null, provenance }, options)].join('');
}

const rowsOf = (csv) => Papa.parse(csv, { header: true, skipEmptyLines: true }).data;

/** The decoded text of every element with this name. Throws unless the XML is well formed. */
function textsOf(xml, name) {
  const parser = new SaxesParser({ xmlns: true });
  const texts = [];
  let text = '';
  parser.on('opentag', () => (text = ''));
  parser.on('text', (piece) => (text += piece));
  parser.on('closetag', (tag) => tag.name === name && texts.push(text));
  parser.write(xml).close();
  return texts;
}

describe('an export', () => {
  it('leaves the azimuth empty at a standstill, never 0', () => {
    const [parked, moving] = rowsOf(exported({ format: 'csv' }));
    expect(parked).toMatchObject({ utc: '2024-03-15T12:00:00.000Z', speed_mps: '0', azimuth_deg: '' });
    expect(moving).toMatchObject({ lat_deg: '48.1173', speed_mps: '10.288889', azimuth_deg: '90', marker: 'Run' });
    expect(JSON.parse(exported({ format: 'json' })).epochs.map((epoch) => epoch.azimuth_deg)).toEqual([
      null,
      90,
      90,
      90,
      90,
    ]);
    expect(textsOf(exported({ format: 'gpx' }), 'gpxtpx:course')).toEqual(['90', '90', '90', '90']);
  });

  it('has a form for decimal-comma spreadsheets that leaves text alone', () => {
    const csv = exported({ format: 'csv', decimalComma: true }, { text: 'Köln; km 3.5' });
    expect(csv.startsWith('\uFEFFutc;elapsed_s;')).toBe(true);
    expect(rowsOf(csv)[1]).toMatchObject({ lon_deg: '-11,516666667', marker: 'Köln; km 3.5' });
  });

  it.each(['=1+1', '+49 30', '-2+3', '@SUM(A1)', '\t=1', '=HYPERLINK("a","b")'])(
    'makes no formula of the note %j',
    (text) => {
      expect(rowsOf(exported({ format: 'csv' }, { text }))[1].marker).toBe(`'${text.replace('\t', ' ')}`);
    },
  );

  it('makes no markup of a name or a note', () => {
    const text = '<script>a & "b"</script>]]>\u0000北京';
    const shown = text.replace('\u0000', '');
    expect(textsOf(exported({ format: 'gpx' }, { text }), 'desc')).toEqual([shown, shown, shown]);
    const kml = exported({ format: 'kml' }, { text });
    expect(textsOf(kml, 'name')[0]).toBe(shown);
    expect(textsOf(kml, 'description')[0]).toBe('&lt;script&gt;a &amp; &quot;b&quot;&lt;/script&gt;]]&gt;北京');
    expect(JSON.parse(exported({ format: 'json' }, { text })).markers[0].note).toBe(text);
  });

  it('draws no line across a gap', () => {
    const { features } = JSON.parse(exported({ format: 'geojson' }));
    const lines = features.filter(({ properties }) => properties.kind === 'track');
    expect(lines.map(({ geometry }) => geometry.coordinates.length)).toEqual([3, 2]);
    expect(lines[0].geometry.coordinates[0]).toEqual([-11.516666667, 48.1173]);
    expect(textsOf(exported({ format: 'gpx' }), 'trkseg')).toHaveLength(2);
    expect(textsOf(exported({ format: 'kml' }), 'gx:Track')).toHaveLength(2);
  });

  it('invents no date for a log without one', () => {
    for (const format of ['csv', 'json', 'gpx', 'kml', 'geojson']) {
      expect(exported({ format }, { dated: false })).not.toMatch(/\d{4}-\d\d-\d\dT/);
    }
  });

  it('labels simulated data in every format', () => {
    const label = (format, simulated) => /SIMULATED|"simulated": true|,1\n/.test(exported({ format }, { simulated }));
    for (const format of ['csv', 'json', 'gpx', 'kml', 'geojson']) {
      expect([format, label(format, true), label(format, false)]).toEqual([format, true, false]);
    }
  });

  it('refuses a map of a log with no positions', () => {
    expect(() => exported({ format: 'gpx' }, {}, ',,,')).toThrow(/run\.nmea: there are no positions/);
  });
});
