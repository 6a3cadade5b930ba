import { LEAST_GAIN_DEG } from '../../../analysis/flight/fit-compass.ts';
import { flightOf } from '../../../analysis/flight/fit-flight.ts';
import { type Flight, withoutSeries } from '../../../analysis/types/flight.ts';
import type { Parameters } from '../../../compass/three-axis/autopilots/autopilot.ts';
import { trackByMethod } from '../../../drive/track-by-method.ts';
import { UserError } from '../../../text/user-error.ts';
import {
  doubtOf,
  firstCompassText,
  flightHeadline,
  flightNotes,
  isAboutCompassChoice,
  noAttitudeText,
} from '../../wording/flight.ts';
import { NoCorrection } from '../form/promise.ts';
import { comment, doubtLines, type Target } from '../form/target.ts';

const AUTOPILOT_NAMES = { ardupilot: 'ArduPilot', px4: 'PX4' };
const UNTRIED =
  'Nothing is sent to a vehicle, and no such file has been loaded into a real autopilot. Save the old parameters first, reboot after loading, and check the heading on the ground.';
/** MAVLink's MAV_PARAM_TYPE. */
const [INT32, REAL32] = [6, 9];

interface ParameterFormat {
  autopilot: keyof typeof AUTOPILOT_NAMES;
  station: string;
  fileName: string;
  line(name: string, value: string, logged: Parameters): string;
}

export const ARDUPILOT_TARGET = parameterTarget({
  autopilot: 'ardupilot',
  station: 'Mission Planner',
  fileName: 'compass.param',
  line: (name, value) => `${name},${value}`,
});

export const PX4_TARGET = parameterTarget({
  autopilot: 'px4',
  station: 'QGroundControl',
  fileName: 'compass.params',
  // Some versions refuse a file of another system's id.
  line: (name, value, logged) =>
    [logged.MAV_SYS_ID ?? 1, 1, name, value, /_(ROT|TYP)$/.test(name) ? INT32 : REAL32].join('\t'),
});

function parameterTarget({ autopilot, station, fileName, line }: ParameterFormat): Target {
  const name = AUTOPILOT_NAMES[autopilot];
  return {
    label: `${name} parameters`,
    fileName,
    write({ drive, settings, labels }) {
      if (!drive) throw new UserError(`${name} parameters build on those that were flown. Give the flight's log.`);
      const { summary, flight } = flightOf(drive, trackByMethod(drive, settings.method).track, settings);
      if (summary.cannotTell) throw new NoCorrection(noAttitudeText(summary));
      if (!flight)
        throw new NoCorrection('The log has no magnetometer samples in flight. Log the compass, and fly again.');
      if (flight.autopilot !== autopilot) throw wrongAutopilot(flight, name);
      const changed = flight.compasses.filter((compass) => compass.changed);
      const [first] = changed;
      if (!first) throw new NoCorrection(flight.compasses.map(flightHeadline).join(' '));

      const values = Object.entries<number>(
        Object.assign({}, ...flight.compasses.map(({ parameters }) => parameters), flight.sharedParameters),
      ).map(([key, value]) => ({ name: key, flown: rounded(flight.flownParameters[key]), written: rounded(value) }));
      const doubts = [...Map.groupBy(changed, ({ doubt }) => doubt).values()].flatMap(([each]) => doubtOf(each) ?? []);
      const headline = flightHeadline(first);
      const notes = [
        ...flight.compasses.filter((compass) => compass !== first).map(flightHeadline),
        ...changed
          .filter(({ unheld }) => unheld.includes('misalignment'))
          .map(
            ({ source, misalignmentDeg }) =>
              `${source} is mounted ${misalignmentDeg.toFixed(0)}° askew, which only a custom rotation holds.`,
          ),
        firstCompassText(flight),
        ...flightNotes(flight, summary),
        `Load it with ${station}. ${UNTRIED}`,
      ].filter(Boolean);
      const origin = `${name} compass calibration from ${drive.inputs.join(', ')}, by ${labels.generator}, ${labels.createdUtc}.`;
      const head = comment('#', [origin, headline, ...doubtLines(doubts), ...notes]);
      const lines = values.map((value) => line(value.name, String(value.written), drive.parameters ?? {}));
      return {
        content: `${[...head, ...lines].join('\n')}\n`,
        rmsDeg: Math.max(LEAST_GAIN_DEG, first.fitted.headingDeg),
        ...{ headline, notes, doubts },
        // Every compass is used here.
        warnings: drive.warnings.filter((warning) => !isAboutCompassChoice(warning)),
        table: {
          title: 'Parameters',
          head: ['Parameter', 'Old', 'New'],
          rows: values.map((value) => [value.name, String(value.flown), String(value.written)]),
          note: 'Errors are held out, against an attitude that is itself an estimate: under a degree they mean nothing.',
        },
        figures: { parameters: values, attitude: summary, flight: withoutSeries(flight) },
      };
    },
  };
}

function wrongAutopilot({ autopilot }: Flight, name: string): UserError {
  return autopilot
    ? new UserError(`The log is of ${AUTOPILOT_NAMES[autopilot]}. Write its own parameters (--for ${autopilot}).`)
    : new NoCorrection(
        `The log lacks ${name}'s compass parameters or raw samples, which new values must build on. Use the whole onboard log. The fit itself is in its analysis (azimuth analyze).`,
      );
}

/** Far finer than any fit, and never with an exponent. */
function rounded(value: number): number {
  return Number(value.toFixed(5)) || 0;
}
