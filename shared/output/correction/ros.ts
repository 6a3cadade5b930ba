import { rightAxis } from '../../compass/profile/axes.ts';
import { hardIronOf, type Profile } from '../../compass/profile/profile.ts';
import { UNCORRECTED } from '../../compass/three-axis/model.ts';
import { apply, rotationFromAxes, times } from '../../math/rotations.ts';
import { RAD_PER_DEG, wrap180Deg } from '../../math/series/angles.ts';
import type { Drive } from '../../model/drive.ts';
import { MICROTESLA_PER_UNIT } from '../../model/field-units.ts';
import { profileTarget } from './form/profile-target.ts';
import { axesOf, inSensorFrame, refuseMirrored } from './form/sensor-frame.ts';
import { comment } from './form/target.ts';

/**
 * robot_localization's navsat_transform.cpp adds both of its parameters to a yaw that runs anticlockwise from east, so
 * each is minus ours. imu_filter_madgwick subtracts `mag_bias_*` from the field as published.
 */
export const ROS_TARGET = profileTarget({
  label: 'ROS parameters',
  fileName: 'azimuth_correction.yaml',
  holdsLag: true,
  hold,
  write({ profile, declinationDeg, rmsDeg, preamble }) {
    const axes = axesOf(profile);
    const hardIronUt = apply(rotationFromAxes(axes), hardIronOf(profile.threeAxis));
    const [forwardT, rightT, downT] = times(hardIronUt, 1 / MICROTESLA_PER_UNIT.T);
    const sigmaRad = rmsDeg * RAD_PER_DEG;
    const ofField = profile.heading === 'field';
    const nodes: [node: string, about: string, parameters: Record<string, number>][] = [
      [
        'navsat_transform',
        'The node adds both to an anticlockwise yaw, so an east declination is negative. yaw_offset is the whole mounting bias: do not enter it again as a yaw in the transform to base_link.',
        {
          magnetic_declination_radians: -declinationDeg * RAD_PER_DEG,
          yaw_offset: -wrap180Deg(profile.biasDeg ?? 0) * RAD_PER_DEG,
        },
      ],
      [
        'imu_filter_madgwick',
        `In tesla, for a field published as forward, left and up. In the log, ${axes.forward} is forward, ${rightAxis(axes)} right and ${axes.down} down.`,
        ofField ? { mag_bias_x: forwardT, mag_bias_y: -rightT, mag_bias_z: -downT, orientation_stddev: sigmaRad } : {},
      ],
      [
        'imu_driver',
        "For your own driver: the variance in rad^2 for orientation_covariance[8], and the seconds to add to the IMU's stamps.",
        { yaw_variance: sigmaRad ** 2, time_offset: profile.latencyS ?? 0 },
      ],
    ];
    const notes = [
      ofField
        ? 'ROS holds hard iron and one yaw offset: no soft iron.'
        : "ROS holds one yaw offset, and no deviation. This is for the device's own heading: for an IMU filter's field bias, correct the field (--heading field).",
    ];
    const sections = nodes.map(([node, about, parameters]) => {
      const rows = Object.entries(parameters)
        .filter(([, value]) => !Number.isNaN(value))
        .map(([name, value]) => [name, yamlFloat(value)]);
      const values = rows.map((row) => `    ${row.join(': ')}`);
      const lines = ['', ...comment('#', [about]), `${node}:`, '  ros__parameters:', ...values];
      return { rows, lines: rows.length > 0 ? lines : [] };
    });
    const about = [
      ...preamble,
      ...notes,
      'The source is taken as published in east-north-up. Rename the nodes to match yours. ROS 1 takes the same values.',
    ];
    return {
      content: `${[...comment('#', about), ...sections.flatMap(({ lines }) => lines)].join('\n')}\n`,
      table: { title: 'Parameters', head: ['Name', 'Value'], rows: sections.flatMap(({ rows }) => rows), note: '' },
      notes,
    };
  },
});

function hold(profile: Profile, drive: Drive | null): Profile {
  refuseMirrored(profile);
  if (profile.heading === 'device') return { ...profile, deviation: null };
  const { threeAxis, ...held } = inSensorFrame(profile, drive);
  const offset = times(hardIronOf(threeAxis), -1);
  return { ...held, threeAxis: threeAxis && { ...threeAxis, ...UNCORRECTED, offset } };
}

/** YAML 1.1 reads a number as a float only with a point, and ROS 2 refuses an integer for a double. */
function yamlFloat(value: number): string {
  return value !== 0 && Math.abs(value) < 1e-3 ? value.toExponential(5) : value.toFixed(6);
}
