const POSITION = [
  ...['sol stat', 'pos type', 'lat', 'lon', 'hgt', 'undulation', 'datum', 'lat σ', 'lon σ', 'hgt σ', 'stn id'],
  ...['diff age', 'sol age', '#SVs', '#solnSVs'],
] as const;
const VELOCITY = ['vel stat', 'vel type', 'latency', 'age', 'hor spd', 'trk gnd', 'vert spd'] as const;
const EARTH_FIXED = [
  ...['sol stat', 'pos type', 'X', 'Y', 'Z', 'X σ', 'Y σ', 'Z σ'],
  ...['vel stat', 'vel type', 'VX', 'VY', 'VZ', 'VX σ', 'VY σ', 'VZ σ'],
  ...['stn id', 'latency', 'diff age', 'sol age', '#SVs', '#solnSVs'],
] as const;
const NAVIGATION = [
  ...POSITION,
  ...['reserved', 'reserved', 'reserved', 'ext sol stat', 'Galileo and BeiDou signals', 'GPS and GLONASS signals'],
  ...VELOCITY,
  ...['vert spd σ', 'hor spd σ'],
] as const;
const HEADING = ['sol stat', 'pos type', 'length', 'heading', 'pitch', 'reserved', 'heading σ', 'pitch σ'] as const;
const WEEK = ['week', 'seconds'] as const;
const INS_VELOCITY = ['north vel', 'east vel', 'up vel'] as const;
const INS_ATTITUDE = ['roll', 'pitch', 'azimuth'] as const;
const INS_ATTITUDE_SIGMAS = ['roll σ', 'pitch σ', 'azimuth σ'] as const;
const INS_PVA = [...WEEK, 'lat', 'lon', 'hgt', ...INS_VELOCITY, ...INS_ATTITUDE, 'INS status'] as const;
const INS_PVA_EXTENDED = [
  ...['INS status', 'pos type', 'lat', 'lon', 'hgt', 'undulation'],
  ...INS_VELOCITY,
  ...INS_ATTITUDE,
  ...['lat σ', 'lon σ', 'hgt σ', 'north vel σ', 'east vel σ', 'up vel σ'],
  ...INS_ATTITUDE_SIGMAS,
] as const;
const LEVEL_ACCELERATIONS = ['lateral acc', 'longitudinal acc', 'vertical acc'] as const;
const CORRECTED_IMU = [...WEEK, 'X gyro', 'Y gyro', 'Z gyro', ...LEVEL_ACCELERATIONS] as const;
const RAW_IMU = [...WEEK, 'IMU status', 'Z accel', '-Y accel', 'X accel', 'Z gyro', '-Y gyro', 'X gyro'] as const;

/** Each with the logs that have it. */
const LAYOUTS = [
  [POSITION, 'BESTPOS', 'BESTGNSSPOS', 'PSRPOS', 'RTKPOS'],
  [VELOCITY, 'BESTVEL', 'BESTGNSSVEL', 'PSRVEL', 'RTKVEL'],
  [EARTH_FIXED, 'BESTXYZ', 'BESTNAVXYZ'],
  [NAVIGATION, 'BESTNAV'],
  [HEADING, 'HEADING', 'HEADING2', 'DUALANTENNAHEADING', 'UNIHEADING', 'UNIHEADING2'],
  [INS_PVA, 'INSPVA', 'INSPVAS'],
  [INS_PVA_EXTENDED, 'INSPVAX'],
  [[...WEEK, ...INS_ATTITUDE, 'INS status'], 'INSATT', 'INSATTS'],
  [['INS status', 'pos type', ...INS_ATTITUDE, ...INS_ATTITUDE_SIGMAS], 'INSATTX'],
  [CORRECTED_IMU, 'CORRIMUDATA', 'CORRIMUDATAS'],
  [RAW_IMU, 'RAWIMU', 'RAWIMUS'],
  [['IMU info', 'IMU type', ...RAW_IMU], 'RAWIMUX', 'RAWIMUSX'],
] as const;
const LAYOUT_OF_LOG = new Map(LAYOUTS.flatMap(([layout, ...logs]) => logs.map((log: string) => [log, layout])));

const VERSIONS = {
  NovAtel: ['#comp', 'type', 'model', 'serial number', 'hardware', 'firmware'],
  Unicore: ['model', 'firmware', 'authorisation', 'serial number'],
} as const;

export type FieldName = (typeof LAYOUTS)[number][0][number] | (typeof VERSIONS)['NovAtel' | 'Unicore'][number];

/** The leading fields of a log, from OEM7 Commands and Logs and Unicore's Reference Commands Manual for N4 products. */
export function fieldNames(name: string, maker: keyof typeof VERSIONS): readonly FieldName[] {
  return name === 'VERSION' ? VERSIONS[maker] : (LAYOUT_OF_LOG.get(name) ?? []);
}
