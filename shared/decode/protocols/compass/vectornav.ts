import { DEG_PER_RAD } from '../../../math/series/angles.ts';
import { type CompassSentence, setDownFromAttitude } from './compass-sentence.ts';

const MICROTESLA_PER_GAUSS = 100;
const AXES = { forward: '+x', down: '+z' } as const;
/** A counter and a status may be appended to any sentence. */
const OPTIONAL_FIELDS = 2;

const GROUPS = {
  angles: ['yaw', 'pitch', 'roll'],
  field: ['magX', 'magY', 'magZ'],
  acceleration: ['accelX', 'accelY', 'accelZ'],
  /** Without gravity, so of no use as a specific force. */
  linearAcceleration: ['linearAccelX', 'linearAccelY', 'linearAccelZ'],
  rates: ['gyroX', 'gyroY', 'gyroZ'],
  air: ['temperature', 'pressure'],
};

/** VN-100 user manual UM001: degrees, gauss, m/s² and rad/s, in the axes forward, right and down. */
function register(header: string, name: string, groups: (keyof typeof GROUPS)[]): CompassSentence {
  const fieldNames = groups.flatMap((group) => GROUPS[group]);
  const [anglesAt, fieldAt, accelerationAt, ratesAt] = ['yaw', 'magX', 'accelX', 'gyroX'].map(
    (first) => fieldNames.indexOf(first) + 1,
  );
  const inertial: CompassSentence['inertial'] = {
    axes: AXES,
    read(sentence, sample) {
      sample.rateX = sentence.number(ratesAt) * DEG_PER_RAD;
      sample.rateY = sentence.number(ratesAt + 1) * DEG_PER_RAD;
      sample.rateZ = sentence.number(ratesAt + 2) * DEG_PER_RAD;
      if (!accelerationAt) return;
      sample.accelerationX = sentence.number(accelerationAt);
      sample.accelerationY = sentence.number(accelerationAt + 1);
      sample.accelerationZ = sentence.number(accelerationAt + 2);
    },
  };
  return {
    address: new RegExp(`^VN${header}$`),
    kind: `VectorNav ${header}`,
    fieldNames,
    source: { name, headingReference: 'magnetic', fieldUnit: 'uT', loggedUnit: 'gauss', axes: AXES },
    inertial: ratesAt ? inertial : undefined,
    read(sentence, sample) {
      sentence.expectFields(fieldNames.length, fieldNames.length + OPTIONAL_FIELDS);
      if (anglesAt) {
        sample.headingDeg = sentence.numberWithin(1, -180, 360);
        setDownFromAttitude(sample, sentence.numberWithin(2, -90, 90), sentence.numberWithin(3, -180, 180));
      }
      if (!fieldAt) return;
      sample.fieldX = sentence.number(fieldAt) * MICROTESLA_PER_GAUSS;
      sample.fieldY = sentence.number(fieldAt + 1) * MICROTESLA_PER_GAUSS;
      sample.fieldZ = sentence.number(fieldAt + 2) * MICROTESLA_PER_GAUSS;
    },
  };
}

export const VECTORNAV: CompassSentence[] = [
  register('YMR', 'VectorNav', ['angles', 'field', 'acceleration', 'rates']),
  register('YPR', 'VectorNav YPR', ['angles']),
  register('YBA', 'VectorNav YBA', ['angles', 'linearAcceleration', 'rates']),
  register('YIA', 'VectorNav YIA', ['angles', 'linearAcceleration', 'rates']),
  register('MAR', 'VectorNav MAR', ['field', 'acceleration', 'rates']),
  register('IMU', 'VectorNav IMU', ['field', 'acceleration', 'rates', 'air']),
];
