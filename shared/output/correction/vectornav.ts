import { hardIronOf } from '../../compass/profile/profile.ts';
import { formatSentence } from '../../decode/protocols/nmea/sentence.ts';
import { IDENTITY, multiply, rotationFromAxes, rotationFromEuler, times } from '../../math/rotations.ts';
import { MICROTESLA_PER_UNIT } from '../../model/field-units.ts';
import { formatDeg } from '../wording/figures.ts';
import { profileTarget } from './form/profile-target.ts';
import { axesOf, inSensorFrame } from './form/sensor-frame.ts';
import { comment } from './form/target.ts';

/**
 * VN-100 user manual UM001. Register 23 gives C·(field − B), with B in gauss. Register 26 then turns every vector from
 * the sensor's axes into the vehicle's, once it is saved and the unit is reset. Register 44 runs the unit's own estimator.
 */
export const VECTORNAV_TARGET = profileTarget({
  label: 'VectorNav commands',
  fileName: 'vectornav_commands.txt',
  heading: 'field',
  hold: inSensorFrame,
  write({ profile, declinationDeg, preamble }) {
    const biasGauss = times(hardIronOf(profile.threeAxis), 1 / MICROTESLA_PER_UNIT.gauss);
    const mounting = multiply(rotationFromEuler([0, 0, -(profile.biasDeg ?? 0)]), rotationFromAxes(axesOf(profile)));
    const numbers = (values: number[]): string =>
      values.map((value) => value.toFixed(6).replace(/^-(?=0\.0+$)/, '')).join(',');
    const commands = [
      ['Hard and soft iron', `VNWRG,23,${numbers([...(profile.threeAxis?.matrix ?? IDENTITY).flat(), ...biasGauss])}`],
      ['Mounting', `VNWRG,26,${numbers(mounting.flat())}`],
      ['Own estimator off', 'VNWRG,44,0,1,5'],
      ['Save', 'VNWNV'],
      ['Reset', 'VNRST'],
    ].map(([purpose, body]) => [purpose, formatSentence(body).trimEnd()]);
    const notes = [
      'The log must have been made with registers 23 and 26 at their defaults, and the onboard iron estimator not applied (register 44).',
      `Register 26 turns all outputs into the vehicle's axes. The yaw is then magnetic: add the declination of ${formatDeg(declinationDeg)}.`,
      "The figure is for the heading of single field samples, which the unit's filter will smooth. These commands have not been sent to a real unit.",
    ];
    const lines = [
      ...comment('#', [...preamble, ...notes, 'Send the commands below, one line at a time.']),
      ...commands.map(([, command]) => command),
    ];
    const rows = commands.map(([purpose, command]) => [purpose, command.slice(0, 9).replace(/\*.*/, '')]);
    const table = { title: 'Commands', head: ['Step', 'Command'], rows, note: '' };
    return { content: `${lines.join('\r\n')}\r\n`, table, notes };
  },
});
