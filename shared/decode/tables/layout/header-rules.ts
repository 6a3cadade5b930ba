import { MPS_PER_UNIT, USUAL_SPEED_UNITS } from '../../units/speed.ts';
import type { Quantity } from '../mapping/quantities.ts';

/** What a header may stand for. The names beyond the quantities are settled from the rest of the table. */
export type Meaning = Quantity | Unsettled;
type Unsettled = 'azimuth' | 'yaw' | 'compassHeading' | `bare${'X' | 'Y' | 'Z' | 'W'}` | `quaternion${0 | 1 | 2 | 3}`;
type Rule = [Meaning, pattern: string];

const any = (words: string): string => `\\b(${words})\\b`;
const both = (first: string, second: string): string => `(?=.*${any(first)})(?=.*${any(second)})`;

const GNSS = '(gps|gnss)?';
const SPEED = `${GNSS}(speed|spd)|gspd|hspeed|gpsv|gps v|sog|g?(round|nd)?speed|vel|velocity|geschwindigkeit|vitesse|velocidade?|velocita|snelheid|скорость|速度`;
const VELOCITY = 'v|vel|velocity|speed|spd|twist';
const FIELD = 'mag|magn|magnet|magnetic|magnetometer|magneticfield|magfield|compass|field(?= [xyz]$)|^[bmh]';
const ACCELERATION = 'acc|accel|acceleration|accelerometer|^a|g ?force|^g f';
const RATE =
  'gyro?|gyros|gyroscope|angular (velocity|vel|rate|speed)|ang ?(vel|rate)|rot(ation)? rate|omega|rate|^[gw](?= [xyz]$)';
const QUATERNION = 'q|quat|quaternion|orientation';
const SIGMA = 'sigma|accuracy|acc|std|stdev|sd|error|err|uncertainty';
const COURSE = `${GNSS}(course|bearing)|cog|crs|gcrs|track|trk|tmg|head(ing)? mot(ion)?|headmot|direction of travel|kurs|rumbo|курс`;
const HEADING = 'heading|hdg|hdm|hdt|head|cap|richtung|航向';
const NOT_A_MEASUREMENT = new RegExp(
  any(
    `${SIGMA}|cov|covariance|variance|var|noise|rate|dot|bias|offset|valid|flag|max|avg|average|target|desired|des|` +
      'setpoint|cmd|wind|air|wheel|engine|angular|diff|difference|delta|change|corrected|refined|predicted|residual|' +
      'calc|slip|home|origin|waypoint|dest|sun|gimbal|camera|steering|wp|wpt|mk|mark|nav bearing|sat|satellite|sv|lap|relative|rel|id|seq|age|zone|accel|acceleration|source|unit|type|reset',
  ),
);

const NOT_A_RATE = /\b(bias|offset|drift|integral|std|sigma|var|variance|noise|angle|cmd|twist|temp)\b/;

/** One rule for each part of a whole. */
function parts(name: string, letters: string, patternOf: (letter: string, index: number) => string): Rule[] {
  return [...letters].map((letter, index) => [`${name}${letter.toUpperCase()}` as Meaning, patternOf(letter, index)]);
}

/** Vehicles call the axes forward, right and down. */
const AXES = ['x|forward|fwd|0$', 'y|right|1$', 'z|down|2$'];
const TURNS = ['roll', 'pitch', 'yaw|turn'];
const NOT_FLOWN = `^(?!.*${any('pitch roll|des|desired|cmd|target|setpoint')})`;

function vector(name: string, prefix: string, kind: string): Rule[] {
  return parts(name, 'xyz', (axis, i) => `${both(kind, AXES[i])}|${any(`(${prefix})${axis}|${axis}(${prefix})`)}`);
}

/** Matched before the headers that qualify a measurement are set aside. */
const QUALIFIER_RULES: Rule[] = [
  ['sigmaVelocity', `^(?!.*${any('vert|vertical|up|down|[xyz]')})${both(SIGMA, SPEED)}|${any('s ?acc|s variance')}`],
  ['sigmaCourse', both(SIGMA, `${COURSE}|azimuth`)],
  ['sigmaPosition', `${both(SIGMA, 'horizontal|position|pos|location|h')}|^(gps )?accuracy$|${any('hacc|eph')}`],
  ['quality', any('fix ?(type|quality|status|mode)|gps (quality|fix)|gga quality|status status')],
  ...Object.entries({
    quality: 'quality|fix|valid',
    waterSpeed: 'bsp|stw|boat ?speed|water ?speed|speed (through|thru) (the )?water',
    airSpeed: '((true|indicated) )?air ?(speed|spd)|a ?spd|[it]as',
    apparentWindSpeed: 'aws|(aw|app(arent)? wind) (speed|spd)',
    apparentWindAngle: 'awa|(aw|app(arent)? wind) angle',
    windSpeed: 'tws|(tw|true wind) (speed|spd)',
    windAngle: 'twa|(tw|true wind) angle',
    windDirection: 'twd|(tw|true wind) dir(ection)?',
    heel: 'heel( angle)?',
    sentence: 'nmea',
  }).map(([meaning, names]): Rule => [meaning as Meaning, `^(${names})$`]),
  ['variation', any('variation|mag ?var')],
  ...parts('rate', 'xyz', (_, i) => `${NOT_FLOWN}.*${any(`(${TURNS[i]}) ?(rate|speed)`)}`),
  ...vector('rate', 'gyro?|g|w', RATE),
  ['satellites', any('sat(ellite)? (count|num|used)|(num|n) sat|num sv|sv (count|used)')],
  ...vector('acceleration', 'a|acc|accel|g ?f', ACCELERATION),
];

/** The first that matches holds. */
const RULES: Rule[] = [
  ['time', `^(?!.*${any('week|i?tow')}).*${any('time ?stamp')}`],
  ['gpsCycle', any('gps ?cycle')],
  ['gpsTow', any('of week|week (time|tow)')],
  ['gpsWeek', any('week|gpsweek|wn|g ?wk')],
  ['gpsTow', `${any('i?tow|sow|gpstow|gpssow')}|^g$|^gms$`],
  ['hdop', any('h ?dop|horizontal dilution')],
  ['satellites', `^(?!.*(view|visible)).*${any('satellites|sats|num ?sv|num ?sats?|n ?sats?|svs|siv|sat count')}`],
  ['latitude', any(`${GNSS}lat(itude?)?|breite|breitengrad|latitudine|широта|纬度`)],
  ['longitude', any(`${GNSS}(lon|lng|long|longitude?)|lange|langengrad|longitudine|долгота|经度`)],
  ['height', `^(?!.*(baro|geoid|pressure)).*${any(`${GNSS}alt(itude)?|height|ele|elevation|h ?msl|hohe|высота`)}`],
  ['velocityEast', `${both(VELOCITY, 'e|east')}|${any('ve|vele|veast')}`],
  ['velocityNorth', `${both(VELOCITY, 'n|north')}|${any('vn|veln|vnorth')}`],
  ['velocityUp', `${both(VELOCITY, 'u|up|vert|vertical')}|${any('vu|velu|vup|climb')}`],
  ['velocityDown', `${both(VELOCITY, '(?<!\\d )d|down')}|${any('vd|veld|vdown')}`],
  ...vector('velocity', 'v|vel|ecefv', VELOCITY),
  ...vector('ecef', 'ecef', 'ecef'),
  ...vector('gravity', 'grav|gravity', 'grav|gravity|^down(?= [xyz])'),
  // VectorNav names the group, and then the part by its letter.
  ['yaw', `${any('(yaw pitch roll|ypr) (y|yaw)|(angle|euler|eul) ?z|psi')}$`],
  ['pitch', `${any('(yaw pitch roll|ypr) (p|pitch)|(angle|euler|eul) ?y')}$`],
  ['roll', `${any('(yaw pitch roll|ypr) r|(angle|euler|eul) ?x')}$|${any('roll')}`],
  ['pitch', any('pitch')],
  // iOS gives the compass through its location service.
  ['compassHeading', any('location (magnetic|true) heading')],
  ['course', both('gps|gnss|location|motion', `${HEADING}|azimuth|orientation|direction`)],
  ['compassHeading', both('mag|magnetic|compass|imu|ahrs|kompass', `${HEADING}|bearing|azimuth|yaw|direction`)],
  ['course', any(COURSE)],
  // WitMotion's name for the course.
  ['course', '^gps ?yaw$'],
  ['yaw', any('yaw')],
  ['azimuth', `${any('azimuth|azimut|azi')}|^(direction|dir)$`],
  ...parts('quaternion', 'wxyz', (axis) => `${both(QUATERNION, axis)}|^q${axis}$`),
  ...parts('quaternion', '0123', (digit) => `^(q|quat|quat q) ${digit}$`),
  ...vector('field', 'mag|m|b|h', FIELD),
  ['compassHeading', `${any('compass|kompass|kompasskurs|magheading|compassheading|компас')}`],
  ['heading', any(HEADING)],
  ['speed', `${any(SPEED)}|^v$`],
  ['date', `^(?!.*(time|zeit|hh)).*${any('(gps|gnss|utc|local|rtc|log)?date|datum|fecha|дата')}`],
  [
    'time',
    `${any(`(gps|gnss|utc|unix|date|sys|local|rtc|log|fix)?time(stamp|us|ms)?|stamp|utc|gpst|epoch|unix|elapsed|clock|zeit|uhrzeit|zeitstempel|temps|heure|tiempo|hora|tijd|время|时间|yyyy|hh`)}|^ts?\\b|^((sys|cpu|mcu|rtc) ?)?ticks?$`,
  ],
  ...parts('bare', 'xyzw', (axis) => `^((raw|pos|position|vector|field vector) )?${axis}( axis| uncalibrated)?$`),
];

/** The word boundary of regular expressions knows only ASCII letters. */
const withBounds = (pattern: string): string => pattern.replaceAll('\\b(', '(?<![^ ])(').replaceAll('\\b', '(?![^ ])');
const compile = (rules: Rule[]): [Meaning, RegExp][] =>
  rules.map(([meaning, pattern]) => [meaning, new RegExp(withBounds(pattern))]);
const QUALIFIER_PATTERNS = compile(QUALIFIER_RULES);
const PATTERNS = compile(RULES);

export function meaningOf(words: string, unit = ''): Meaning | undefined {
  const isTime = ['s', 'ms', 'us', 'ns'].includes(unit);
  // A header may be nothing but a unit.
  if (words === '') return isTime ? 'time' : USUAL_SPEED_UNITS.includes(unit) ? 'speed' : undefined;
  if (isTime && /^(gps|gnss|(gps )?week)$/.test(words)) return words.endsWith('week') ? 'gpsTow' : 'time';
  if (/ hz$/.test(words) && !/mag/.test(words)) return undefined;
  // A direction in a unit of speed is a velocity.
  if (/^(north|east|up|down)$/.test(words) && unit in MPS_PER_UNIT) return meaningOf(`velocity ${words}`);
  // `lat_g` is a lateral acceleration.
  if (unit === 'gauss' && /^(lat|long?)$/.test(words)) return undefined;
  const find = (patterns: [Meaning, RegExp][]): Meaning | undefined =>
    patterns.find(([, pattern]) => pattern.test(words))?.[0];
  const qualifier = find(QUALIFIER_PATTERNS);
  if (qualifier?.startsWith('rate') && NOT_A_RATE.test(words)) return undefined;
  if (qualifier) return /\b(cov|covariance|bias|user)\b/.test(words) ? undefined : qualifier;
  if (unit === 'deg/s' || unit === 'rad/s') {
    const axis = /^(?:.* )?([xyz])$/.exec(words)?.[1] ?? (/^(yaw|heading)$/.test(words) ? 'z' : undefined);
    return axis && !NOT_A_RATE.test(words) ? (`rate${axis.toUpperCase()}` as Meaning) : undefined;
  }
  return NOT_A_MEASUREMENT.test(words) || (unit === 'm/s2' && !/grav|^[xyz]$/.test(words)) ? undefined : find(PATTERNS);
}
