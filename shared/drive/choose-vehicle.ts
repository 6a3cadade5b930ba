import { horizontalOffsetM } from '../gnss/geodesy.ts';
import { firstIndexFrom } from '../math/series/sampling.ts';
import { median, spreadIndices } from '../math/statistics/samples.ts';
import type { DriveOptions } from '../model/drive.ts';
import type { CompassPart, Part, ReceiverPart } from './parts/parts.ts';
import { isNamed } from './sources/devices.ts';

/** Two receivers that are usually further apart are on two vehicles. */
const FURTHEST_ANTENNAS_M = 15;
const MOST_EPOCHS_EXAMINED = 200;
const LONGEST_WAIT_S = 1;

export interface ChosenVehicle {
  /** The names that the log gives it. */
  ids: (string | undefined)[];
  carries(part: Part<never>): boolean;
  warnings: string[];
}

/** A log may hold several vehicles. The user's choice of a source picks one, or else the most fixes beside a compass do. */
export function chooseVehicle(
  receivers: ReceiverPart[],
  compasses: CompassPart[],
  { receiver, compass }: DriveOptions,
): ChosenVehicle {
  const fleet: ReceiverPart[][] = [];
  const named = receivers.filter(({ vehicle, secondary }) => vehicle !== undefined && !secondary);
  for (const part of named.sort((a, b) => b.rows.length - a.rows.length)) {
    const own = fleet.find((parts) => parts.some((other) => other.vehicle === part.vehicle || goTogether(part, other)));
    if (own) own.push(part);
    else fleet.push([part]);
  }
  if (fleet.length < 2) return { ids: fleet.flat().map(({ vehicle }) => vehicle), carries: () => true, warnings: [] };

  const ownerOf = (part?: Part<never>): ReceiverPart[] | undefined =>
    fleet.find((parts) => parts.some(({ vehicle }) => vehicle === part?.vehicle));
  const find = (parts: Part<never>[], name = ''): Part<never> | undefined =>
    parts.find((part) => isNamed(part.name, name));
  const wanted = [find(receivers, receiver), find(compasses, compass)];
  const [ofReceiver, ofCompass] = wanted.map(ownerOf);
  const hasCompass = (parts: ReceiverPart[]): boolean => compasses.some((part) => ownerOf(part) === parts);
  const chosen = ofReceiver ?? ofCompass ?? fleet.find(hasCompass) ?? fleet[0];
  const names = fleet.map(([{ name }]) => `"${name}"`).join(', ');
  const warning =
    ofCompass && ofCompass !== chosen
      ? `The compass "${compass}" is on another vehicle than the receiver "${receiver}". Choose only one of them.`
      : `There are ${fleet.length} vehicles, with the receivers ${names}. Only that of "${chosen[0].name}" is used, and another can be chosen (--receiver NAME).`;
  return {
    ids: chosen.map(({ vehicle }) => vehicle),
    carries: (part) =>
      (ownerOf(part) ?? chosen) === chosen ||
      wanted.some((each) => each?.name === part.name && each.vehicle === part.vehicle),
    warnings: [warning],
  };
}

function goTogether({ rows: a }: ReceiverPart, { rows: b }: ReceiverPart): boolean {
  const distancesM = Array.from(spreadIndices(a.length, MOST_EPOCHS_EXAMINED), (i) => {
    const j = firstIndexFrom(b.timeS, a.timeS[i]);
    const waitS = b.timeS[j] - a.timeS[i];
    const from = { latDeg: a.latDeg[i], lonDeg: a.lonDeg[i] };
    const { eastM, northM } = horizontalOffsetM(from, { latDeg: b.latDeg[j], lonDeg: b.lonDeg[j] });
    const apartM = Math.hypot(eastM - (a.veMps[i] * waitS || 0), northM - (a.vnMps[i] * waitS || 0));
    return waitS <= LONGEST_WAIT_S ? apartM : Number.NaN;
  });
  return median(distancesM) < FURTHEST_ANTENNAS_M;
}
