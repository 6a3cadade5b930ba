import { ARDUPILOT_TARGET, PX4_TARGET } from './autopilot/parameter-files.ts';
import { CARD_TARGET } from './card.ts';
import type { Target } from './form/target.ts';
import { ROS_TARGET } from './ros.ts';
import { C_TARGET, PYTHON_TARGET } from './routine.ts';
import { VECTORNAV_TARGET } from './vectornav.ts';

/** What a correction can be written for, by the name that `--for` takes. */
export const TARGETS = {
  c: C_TARGET,
  python: PYTHON_TARGET,
  ros: ROS_TARGET,
  card: CARD_TARGET,
  vectornav: VECTORNAV_TARGET,
  ardupilot: ARDUPILOT_TARGET,
  px4: PX4_TARGET,
} satisfies Record<string, Target>;

export type TargetName = keyof typeof TARGETS;
export const TARGET_NAMES = Object.keys(TARGETS) as TargetName[];
