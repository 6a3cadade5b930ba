import { gpsToUtcS, WEEK_S } from '../../../gnss/time.ts';
import { blankInertialSample, FIX_QUALITY, type InertialSource, type RecordSink } from '../../../model/sink.ts';
import type { FrameReader } from '../framing/binary-protocol.ts';
import { type Layout, readFields, viewOf } from '../framing/field-layout.ts';
import { type MessageTimes, TrueHeadings } from '../framing/true-headings.ts';
import {
  type FixReport,
  PART,
  reportAt,
  SOLUTION,
  setEarthFixed,
  setPosition,
  setVelocity,
  sigmaPerAxis,
} from '../receiver/fix-report.ts';
import type { Receivers } from '../receiver/receivers.ts';
import { BLOCKS, blockNumber, LAYOUTS, setupTexts } from './layouts.ts';

const { none, estimated, single, differential, rtkFloat, rtkFixed } = FIX_QUALITY;
/** By the low four bits of `Mode`: 3 is a fixed location, 6 SBAS, 7 and 8 a moving base, and 10 PPP. */
const QUALITIES = [none, single, differential, single, rtkFixed, rtkFloat, differential, rtkFixed, rtkFloat];
const UNKNOWN_SATELLITES = 255;
const UNKNOWN_ACCURACY_M = 655.35;
/** `HAccuracy` is twice the RMS horizontal distance. */
const ACCURACY_PER_SIGMA = 2 * Math.SQRT2;
const FLOAT_ATTITUDE_MODES = [1, 3];
const UNKNOWN_WEEK = 0xffff;
/** INSNavGeod ends with three numbers for each bit that is set in `SBList`. */
const INS_PARTS = { at: 56, bytes: 12 };
const INS_PART = { first: [0, 'f32'], second: [4, 'f32'], third: [8, 'f32'] } as const satisfies Layout;
const SENSOR_SETS_AT = 16;
const SENSOR_SET = { Type: [2, 'u8'], X: [4, 'f64'], Y: [12, 'f64'], Z: [20, 'f64'] } as const satisfies Layout;
const [ACCELERATION, ANGULAR_RATE] = [0, 1];

const qualityOf = (mode: number): number => QUALITIES[mode & 15] ?? differential;

type BlockReader<Name extends PropertyKey> = (
  fields: Record<Name, number>,
  times: MessageTimes,
  frame: Uint8Array,
) => void;

export function sbfReader(sink: RecordSink, receivers: Receivers, label: string): FrameReader {
  const headings = new TrueHeadings(sink, label);
  const imu: InertialSource = {
    name: `SBF ExtSensorMeas${label}`,
    rateUnit: 'deg/s',
    accelerationUnit: 'm/s2',
    axes: null,
  };
  let latest: FixReport | undefined;

  function solution(fields: Record<'Mode' | 'Error' | 'NrSV' | 'HAccuracy', number>, times: MessageTimes): FixReport {
    latest = newReport(PART.PVT, SOLUTION.gnss, times);
    latest.quality = fields.Error === 0 ? qualityOf(fields.Mode) : none;
    latest.void = latest.quality === none;
    if (fields.NrSV !== UNKNOWN_SATELLITES) latest.satellites = fields.NrSV;
    if (fields.HAccuracy < UNKNOWN_ACCURACY_M)
      latest.sigmaPositionM = fields.HAccuracy / ACCURACY_PER_SIGMA || Number.NaN;
    return latest;
  }

  const readers: { [Name in keyof typeof LAYOUTS]: BlockReader<keyof (typeof LAYOUTS)[Name]> } = {
    /** The course comes from the components, since the block's own is withheld below 0.1 m/s. */
    PVTGeodetic(fields, times) {
      const report = solution(fields, times);
      setPosition(report, fields.Latitude, fields.Longitude, fields.Height);
      setVelocity(report, fields.Ve, fields.Vn, fields.Vu);
      receivers.add(report);
    },
    PVTCartesian(fields, times) {
      const report = solution(fields, times);
      setEarthFixed(report, [fields.X, fields.Y, fields.Z], [fields.Vx, fields.Vy, fields.Vz]);
      receivers.add(report);
    },
    /** An epoch takes a sigma only with its velocity, so the velocity is told again. */
    VelCovGeodetic({ Cov_VnVn, Cov_VeVe }, times) {
      const report = newReport(PART.VELNED, SOLUTION.gnss, times);
      if (!latest || latest.void || latest.timeOfDayS !== report.timeOfDayS) return;
      const { speedMps, courseDeg, vuMps, velocityRank } = latest;
      report.sigmaVelocityMps = Math.sqrt((Cov_VnVn + Cov_VeVe) / 2) || Number.NaN;
      receivers.add(Object.assign(report, { speedMps, courseDeg, vuMps, velocityRank: velocityRank + 1 }));
    },
    DOP: ({ HDOP }) => receivers.addHdop(HDOP || Number.NaN),
    AttEuler({ Mode, Heading }, times) {
      const ambiguities = FLOAT_ATTITUDE_MODES.includes(Mode) ? 'float' : 'fixed';
      if (Mode !== 0) headings.add('SBF AttEuler', { headingDeg: Heading, sigmaDeg: Number.NaN, ambiguities }, times);
    },
    INSNavGeod(fields, times, frame) {
      let at = INS_PARTS.at;
      const [positionSigma, attitude, attitudeSigma, velocity, velocitySigma] = [0, 1, 2, 3, 4].map((bit) => {
        const from = at;
        if ((fields.SBList >> bit) & 1 && at + INS_PARTS.bytes <= frame.length) at += INS_PARTS.bytes;
        return readFields(viewOf(frame, from, at), INS_PART);
      });
      const report = newReport(PART.PVT, SOLUTION.inertial, times);
      report.void = fields.Error !== 0;
      report.quality = report.void ? none : qualityOf(fields.GNSSMode) || estimated;
      setPosition(report, fields.Latitude, fields.Longitude, fields.Height);
      setVelocity(report, velocity.first, velocity.second, velocity.third);
      report.sigmaPositionM = sigmaPerAxis(positionSigma.first, positionSigma.second);
      report.sigmaVelocityMps = sigmaPerAxis(velocitySigma.first, velocitySigma.second);
      receivers.add(report);
      if (fields.Error === 0)
        headings.add('SBF INSNavGeod', { headingDeg: attitude.first, sigmaDeg: attitudeSigma.first }, times);
    },
    ExtSensorMeas({ N, SBLength }, { hostS, utcS }, frame) {
      if (!sink.wants.inertial) return;
      const sample = { ...blankInertialSample(imu, hostS), utcS };
      for (let i = 0, at = SENSOR_SETS_AT; i < N && at + SBLength <= frame.length; i++, at += SBLength) {
        const { Type, X, Y, Z } = readFields(viewOf(frame, at, at + SBLength), SENSOR_SET);
        if (Type === ACCELERATION) Object.assign(sample, { accelerationX: X, accelerationY: Y, accelerationZ: Z });
        if (Type === ANGULAR_RATE) Object.assign(sample, { rateX: X, rateY: Y, rateZ: Z });
      }
      if (!Number.isNaN(sample.rateZ) || !Number.isNaN(sample.accelerationZ)) sink.inertial(sample);
    },
    ReceiverSetup(_fields, _times, frame) {
      const [serialNumber, name, firmware, product] = Object.values(setupTexts(viewOf(frame))).map(
        (text) => text || undefined,
      );
      sink.device({ name: `GNSS${label}`, model: product ?? name, serialNumber, firmware });
    },
  };

  function read(frame: Uint8Array, hostS: number): void {
    const block = viewOf(frame);
    const known = BLOCKS.get(blockNumber(block));
    if (!known) sink.ignored(`SBF ${blockNumber(block)}`);
    else if (frame.length < known.leastBytes) sink.skipped('malformed message', frame.length);
    else {
      sink.read(`SBF ${known.name}`);
      const fields = readFields<string>(block, LAYOUTS[known.name]);
      const { TOW: towS, WNc: week } = fields;
      const utcS = week !== UNKNOWN_WEEK && towS < WEEK_S ? gpsToUtcS({ week, towS }) : Number.NaN;
      (readers[known.name] as BlockReader<string>)(fields, { hostS, utcS }, frame);
    }
  }

  return { read, finish() {} };
}

function newReport(part: number, talker: string, { hostS, utcS }: MessageTimes): FixReport {
  return Object.assign(reportAt(part, utcS, talker), { hostS });
}
