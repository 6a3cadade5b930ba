const UNPACK = 'Unpack it, and open the files inside.';
const WITH_GPSD = 'Replay it through gpsd, which writes NMEA: gpsfake -1 -p FILE > FILE.nmea';
const withGpsbabel = (format: string): string => `Convert it with: gpsbabel -i ${format} -f FILE -o gpx -F FILE.gpx`;

interface ForeignFormat {
  name: string;
  /** Tried on the first bytes, read as Latin-1. */
  matches(head: string, fileName: string): boolean;
  remedy: string;
}

const begins =
  (...marks: string[]) =>
  (head: string): boolean =>
    marks.some((mark) => head.startsWith(mark));
const holds =
  (pattern: RegExp) =>
  (head: string): boolean =>
    pattern.test(head.slice(0, 2000));

/** Known by how they begin. An archive may hold readable text, so these are tried before our own formats. */
export const FOREIGN_FILES: ForeignFormat[] = [
  {
    name: 'a spreadsheet workbook in the .xls or .ods format',
    matches: (head) =>
      begins('\xd0\xcf\x11\xe0')(head) || (head.startsWith('PK') && /opendocument\.spreadsheet/.test(head)),
    remedy: 'Save it as .xlsx, or its sheet as CSV.',
  },
  { name: 'a tar archive', matches: (head) => head.startsWith('ustar', 257), remedy: UNPACK },
  { name: 'a 7-Zip or RAR archive', matches: begins('7z\xbc\xaf', 'Rar!\x1a'), remedy: UNPACK },
  { name: 'packed with bzip2', matches: holds(/^BZh\d1AY&SY/), remedy: 'Unpack it with bunzip2.' },
  { name: 'packed with xz', matches: begins('\xfd7zXZ'), remedy: 'Unpack it with unxz.' },
  {
    name: 'a ROS bag of version 1',
    matches: begins('#ROSRECORD', '#ROSLOG'),
    remedy: 'Bring it up to date with: rosbag fix FILE NEW.bag',
  },
  { name: 'a Garmin FIT file', matches: (head) => head.startsWith('.FIT', 8), remedy: withGpsbabel('garmin_fit') },
  { name: 'KML', matches: holds(/<kml[\s>]/), remedy: withGpsbabel('kml') },
  { name: 'a Garmin TCX file', matches: holds(/<TrainingCenterDatabase/), remedy: withGpsbabel('gtrnctr') },
  {
    name: 'an SP3 precise orbit file',
    matches: holds(/^#[a-d][PV]\d{4} /),
    remedy: 'Give a RINEX navigation file of that day instead.',
  },
  {
    name: 'a raw blackbox log of INAV or Betaflight',
    matches: holds(/H Product:Blackbox flight data recorder/),
    remedy: 'Make a table of it with: blackbox_decode --merge-gps FILE',
  },
  {
    name: "a DJI aircraft's own .DAT log",
    matches: (head) => head.startsWith('BUILD', 16) || head.startsWith('DJI_LOG_V3'),
    remedy: 'Convert it to CSV with DatCon.',
  },
  {
    name: 'a DJI flight record',
    matches: (head, name) =>
      /(^|[\\/])(DJI)?FlightRecord_[^\\/]*\.txt$/i.test(name) && head.slice(0, 100).includes('\0'),
    remedy: 'Convert it to CSV with dji-log-parser, or with Airdata.',
  },
  {
    name: 'a Javad or Topcon log',
    matches: begins('JP055RLOGF'),
    remedy: 'Convert it with RTKLIB: convbin -r javad FILE',
  },
  { name: 'an ASAM MDF file', matches: begins('MDF     ', 'UnFinMF '), remedy: 'Export it as CSV with asammdf.' },
  {
    name: 'a Vector BLF log',
    matches: begins('LOGG\x90'),
    remedy: 'Convert it with python-can: can_logconvert FILE FILE.log',
  },
  {
    name: 'a MATLAB file',
    matches: holds(/^MATLAB \d\.\d MAT-file/),
    remedy: 'Save its table as CSV, with writetable.',
  },
  {
    name: 'a Parquet or HDF5 file',
    matches: begins('PAR1\x15', '\x89HDF'),
    remedy: "Save its table as CSV, with pandas' to_csv.",
  },
  {
    name: 'a video',
    matches: (head) => head.startsWith('ftyp', 4),
    remedy: 'Take its track out with: exiftool -ee -p gpx.fmt FILE > FILE.gpx',
  },
  { name: 'packed with LZ4', matches: begins('\x04\x22\x4d\x18'), remedy: 'Unpack it with unlz4.' },
  { name: 'a PDF document', matches: begins('%PDF-'), remedy: 'Open the log that it was made from.' },
];

const LEAST_FRAMES = 3;
const repeats =
  (mark: string) =>
  (head: string): boolean =>
    head.split(mark, LEAST_FRAMES + 1).length > LEAST_FRAMES;

/** Receivers may mix these with NMEA, so they are named only when nothing else can be read. */
export const FOREIGN_STREAMS: ForeignFormat[] = [
  { name: 'a SiRF binary log', matches: repeats('\xb0\xb3\xa0\xa2'), remedy: WITH_GPSD },
  { name: 'a SkyTraq binary log', matches: repeats('\r\n\xa0\xa1'), remedy: WITH_GPSD },
  { name: 'a Trimble TSIP log', matches: repeats('\x10\x03\x10'), remedy: WITH_GPSD },
  {
    name: 'a NovAtel binary log',
    matches: repeats('\xaa\x44\x12\x1c'),
    remedy:
      'Log ASCII instead (BESTPOSA, BESTVELA, HEADING2A), or convert its raw data with RTKLIB: convbin -r nov FILE',
  },
  {
    name: 'a network capture',
    matches: begins('\xd4\xc3\xb2\xa1', '\xa1\xb2\xc3\xd4', '\n\r\r\n'),
    remedy: "Save the device's stream from Wireshark, with Follow, Raw and Save as.",
  },
  { name: 'JSON', matches: holds(/^\s*(\[\s*)?\{\s*"/), remedy: 'Export the data as CSV or GPX.' },
];

export function describeForeign(name: string, head: string, formats: ForeignFormat[]): string | undefined {
  const format = formats.find(({ matches }) => matches(head, name));
  return format && `${name} is ${format.name}, which is not read. ${format.remedy}`;
}
