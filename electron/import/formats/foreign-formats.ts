import { UserError } from '../../../shared/text/user-error.ts';
import type { Content } from '../bytes/content.ts';

const UNPACK = 'Unpack it, and open the files inside.';
const WITH_GPSD = 'Replay it through gpsd, which writes NMEA: gpsfake -1 -p FILE > FILE.nmea';
const withGpsbabel = (format: string): string => `Convert it with: gpsbabel -i ${format} -f FILE -o gpx -F FILE.gpx`;

/** Tried on the first bytes, read as Latin-1. A pattern must match within the first 2000. */
type Mark = RegExp | ((head: string, fileName: string) => boolean);
type ForeignFormat = [name: string, mark: Mark, remedy: string];

function begins(...marks: string[]): Mark {
  return (head) => marks.some((mark) => head.startsWith(mark));
}

const isOldWorkbook: Mark = (head) =>
  head.startsWith('\xd0\xcf\x11\xe0') || /^PK.*opendocument\.spreadsheet/s.test(head);
const isDjiRecord: Mark = (head, name) =>
  /(^|[\\/])(DJI)?FlightRecord_[^\\/]*\.txt$/i.test(name) && head.slice(0, 100).includes('\0');

/** Known by how they begin. An archive may hold readable text, so these are tried before our own formats. */
export const FOREIGN_FILES: ForeignFormat[] = [
  ['a spreadsheet workbook in the .xls or .ods format', isOldWorkbook, 'Save it as .xlsx, or its sheet as CSV.'],
  ['a tar archive', /^.{257}ustar/s, UNPACK],
  ['a 7-Zip or RAR archive', begins('7z\xbc\xaf', 'Rar!\x1a'), UNPACK],
  ['packed with bzip2', /^BZh\d1AY&SY/, 'Unpack it with bunzip2.'],
  ['packed with xz', /^\xfd7zXZ/, 'Unpack it with unxz.'],
  ['a ROS bag of version 1', /^#ROS(RECORD|LOG)/, 'Bring it up to date with: rosbag fix FILE NEW.bag'],
  ['a Garmin FIT file', /^.{8}\.FIT/s, withGpsbabel('garmin_fit')],
  ['KML', /<kml[\s>]/, withGpsbabel('kml')],
  ['a Garmin TCX file', /<TrainingCenterDatabase/, withGpsbabel('gtrnctr')],
  ['an SP3 precise orbit file', /^#[a-d][PV]\d{4} /, 'Give a RINEX navigation file of that day instead.'],
  [
    'a raw blackbox log of INAV or Betaflight',
    /H Product:Blackbox flight data recorder/,
    'Make a table of it with: blackbox_decode --merge-gps FILE',
  ],
  ["a DJI aircraft's own .DAT log", /^(.{16}BUILD|DJI_LOG_V3)/s, 'Convert it to CSV with DatCon.'],
  ['a DJI flight record', isDjiRecord, 'Convert it to CSV with dji-log-parser, or with Airdata.'],
  ['a Javad or Topcon log', /^JP055RLOGF/, 'Convert it with RTKLIB: convbin -r javad FILE'],
  ['an ASAM MDF file', /^(MDF {5}|UnFinMF )/, 'Export it as CSV with asammdf.'],
  ['a Vector BLF log', /^LOGG\x90/, 'Convert it with python-can: can_logconvert FILE FILE.log'],
  ['a MATLAB file', /^MATLAB \d\.\d MAT-file/, 'Save its table as CSV, with writetable.'],
  ['a Parquet or HDF5 file', begins('PAR1\x15', '\x89HDF'), "Save its table as CSV, with pandas' to_csv."],
  ['a video', /^.{4}ftyp/s, 'Take its track out with: exiftool -ee -p gpx.fmt FILE > FILE.gpx'],
  ['packed with LZ4', begins('\x04\x22\x4d\x18'), 'Unpack it with unlz4.'],
  ['a PDF document', /^%PDF-/, 'Open the log that it was made from.'],
];

const LEAST_FRAMES = 3;

function repeats(mark: string): Mark {
  return (head) => head.split(mark, LEAST_FRAMES + 1).length > LEAST_FRAMES;
}

/** Receivers may mix these with NMEA, so they are named only when nothing else can be read. */
export const FOREIGN_STREAMS: ForeignFormat[] = [
  ['a SiRF binary log', repeats('\xb0\xb3\xa0\xa2'), WITH_GPSD],
  ['a SkyTraq binary log', repeats('\r\n\xa0\xa1'), WITH_GPSD],
  ['a Trimble TSIP log', repeats('\x10\x03\x10'), WITH_GPSD],
  [
    'a NovAtel binary log',
    repeats('\xaa\x44\x12\x1c'),
    'Log ASCII instead (BESTPOSA, BESTVELA, HEADING2A), or convert its raw data with RTKLIB: convbin -r nov FILE',
  ],
  [
    'a network capture',
    begins('\xd4\xc3\xb2\xa1', '\xa1\xb2\xc3\xd4', '\n\r\r\n'),
    "Save the device's stream from Wireshark, with Follow, Raw and Save as.",
  ],
  ['JSON', /^\s*(\[\s*)?\{\s*"/, 'Export the data as CSV or GPX.'],
];

export function refuseForeign({ name, head }: Content, formats: ForeignFormat[]): void {
  for (const [format, mark, remedy] of formats) {
    const matches = mark instanceof RegExp ? mark.test(head.slice(0, 2000)) : mark(head, name);
    if (matches) throw new UserError(`${name} is ${format}, which is not read. ${remedy}`);
  }
}
