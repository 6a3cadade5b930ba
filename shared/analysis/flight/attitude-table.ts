import { angleSeries, anglesAt } from '../../math/series/angle-series.ts';
import { unknownColumn } from '../../math/series/table.ts';
import { allCompasses, type Drive } from '../../model/drive.ts';
import { type Attitude, type AttitudeColumns, attitudeColumns } from '../../reference/attitude/attitude.ts';

export type AttitudeTable = AttitudeColumns & { autopilotYawDeg: Float64Array };

/** Our attitude beside the yaw of the log's own estimator, which follows its compass. Times are the GNSS's. */
export function attitudeTable(drive: Drive, attitude: Attitude | null, epochsS: Float64Array): AttitudeTable {
  const timesS = epochsS.map((epochS) => epochS - (attitude?.lagS ?? 0));
  const own = allCompasses(drive).find(({ source }) => source.kind === 'inertial' && !source.secondary);
  const yaws = own && angleSeries(own.samples.timeS, own.samples.headingDeg, own.breaksS);
  const autopilotYawDeg = yaws ? anglesAt(yaws, timesS, 0) : unknownColumn(timesS.length);
  return { ...attitudeColumns(attitude, timesS), autopilotYawDeg };
}
