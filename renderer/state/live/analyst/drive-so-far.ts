import { raisedLive } from '../../../../shared/analysis/diagnosis/ranking.ts';
import type { Comparable } from '../../../../shared/analysis/pairing/north-and-axes.ts';
import type { Analysis } from '../../../../shared/analysis/types/analysis.ts';
import type { Finding, FindingKind } from '../../../../shared/analysis/types/finding.ts';
import type { AnalysisSettings } from '../../../../shared/analysis/types/settings.ts';
import type { TimeSpan } from '../../../../shared/math/series/sampling.ts';
import { SlidingTable } from '../../../../shared/math/series/sliding-table.ts';
import type { Table } from '../../../../shared/math/series/table.ts';
import { rowsAfter, rowsFrom, rowsWithin } from '../../../../shared/math/series/timed-rows.ts';
import { COMPASS_COLUMNS, type Compass, type CompassColumn } from '../../../../shared/model/compass.ts';
import { INERTIAL_COLUMNS, type Inertial, type InertialColumn } from '../../../../shared/model/inertial.ts';
import type { CompassSource, InertialSource } from '../../../../shared/model/sink.ts';
import { TRACK_COLUMNS, type Track } from '../../../../shared/model/track.ts';
import { analyzeTrack } from '../../../../shared/output/answer/analyze-track.ts';
import { OF_ANY_SENSOR } from '../../../../shared/output/answer/compare-sources.ts';
import { gyroTurningAlong } from '../../../../shared/reference/gyro/gyro-turning.ts';
import { type Outcome, outcomeOf } from './outcome.ts';
import { HeldSensors, type SensorRows } from './sensor-rows.ts';

/** An hour and a half at 25 Hz and at 100 Hz, so that the longest built-in test fits with the fastest devices. */
const MOST_EPOCHS = 135_000;
const MOST_SAMPLES = 540_000;

export interface LiveAnalysis extends Omit<Analysis, 'series'> {
  /** The findings that are worth stopping for. */
  faults: Finding[];
}

export type JudgedEpochs = Table<'timeS' | 'speedMps' | 'exclusion'>;

export interface LiveQuestion extends Pick<Comparable, 'method' | 'utcS' | 'variationDeg'> {
  /** Names what the rows are rows of. Those of another subject are forgotten. */
  subject: string;
  /** New rows. Those that are offered again are taken once. */
  epochs: Track;
  compasses: Compass[];
  gyros: SensorRows<InertialSource, InertialColumn>[];
  /** The source that the settings' profile is for. */
  chosen: string;
  settings: AnalysisSettings;
  fromS: number;
  judgedThroughS: number;
}

export interface LiveAnswer {
  /** Of the drive that was analysed. Less than was asked once the oldest rows have been dropped. */
  lengthS: number;
  fromS: number;
  /** By the name of each heading source. */
  sources: Map<string, Outcome<LiveAnalysis>>;
  /** Whether each epoch after `judgedThroughS` is compared with the chosen source. */
  judged: JudgedEpochs | null;
}

/** Holds the rows of a drive in progress, and gives them to the analysis that Explore and the commands use. */
export class DriveSoFar {
  private readonly epochs = new SlidingTable(TRACK_COLUMNS, MOST_EPOCHS);
  private readonly compasses = new HeldSensors<CompassSource, CompassColumn>(COMPASS_COLUMNS, MOST_SAMPLES);
  private readonly gyros = new HeldSensors<InertialSource, InertialColumn>(INERTIAL_COLUMNS, MOST_SAMPLES);

  answer(question: LiveQuestion): LiveAnswer {
    const { method, utcS, variationDeg, settings, chosen } = question;
    // The gyro is the costliest part of an analysis, and changes the figures only through this choice.
    const needsGyro = settings.selection.excludeDisturbed;
    this.epochs.append(rowsAfter(question.epochs, this.epochs.last('timeS')));
    this.compasses.add(question.compasses);
    if (needsGyro) this.gyros.add(question.gyros);
    const epochs = this.epochs.view();
    const fromS = Math.max(question.fromS, this.compasses.wholeFromS, this.epochs.isFull ? epochs.timeS[0] : -Infinity);
    const track = rowsFrom(epochs, fromS);
    const answer: LiveAnswer = { lengthS: this.epochs.last('timeS') - fromS, fromS, sources: new Map(), judged: null };
    if (track.length === 0) return answer;
    const gyro = needsGyro ? this.turningAlong(track, fromS) : null;
    for (const compass of this.compasses.from(fromS)) {
      const isChosen = compass.source.name === chosen;
      const own = isChosen ? settings : { ...settings, ...OF_ANY_SENSOR };
      const input = { track, compass, method, utcS, variationDeg, gyro, startS: question.fromS };
      const outcome = outcomeOf(() => {
        const { series, ...figures } = analyzeTrack(input, own);
        if (isChosen) answer.judged = judgedAfter(series, question.judgedThroughS);
        return { ...figures, faults: faultsSoFar(input, own, figures.findings) };
      });
      answer.sources.set(compass.source.name, outcome);
    }
    return answer;
  }

  private turningAlong(track: Track, fromS: number): Comparable['gyro'] {
    const gyros = this.gyros
      .from(fromS)
      .map((gyro): Inertial => ({ ...gyro, alignment: 'arrival-times', breaksS: [] }));
    return gyroTurningAlong(track, gyros);
  }
}

/** Copied, or a message would carry the whole columns. */
function judgedAfter(series: JudgedEpochs, afterS: number): JudgedEpochs {
  const { length, timeS, speedMps, exclusion } = rowsAfter(series, afterS);
  return { length, timeS: timeS.slice(), speedMps: speedMps.slice(), exclusion: exclusion.slice() };
}

/** A new fault is too small a share of a long drive to show, so its end is also examined by itself. */
const RECENT_S = 600;
const LONG_DRIVE_S = 900;
/** A drive that is judged each second sooner or later ends on a stretch that looks like a moved mount, and is not. */
const MOUNT = { confirmedAfterS: 60, sameInstantS: 15, leastStepPerScatter: 2.5 };
const SCATTER: FindingKind[] = ['compass-noise', 'gnss-noise'];

/** The findings that are worth stopping for. `findings` are those of the whole input. */
function faultsSoFar(input: Comparable, settings: AnalysisSettings, findings: Finding[]): Finding[] {
  const { timeS } = input.track;
  const whole = { startS: timeS[0], endS: timeS[timeS.length - 1] };
  const findingsIn = (span: TimeSpan): Finding[] => {
    const compass = { ...input.compass, samples: rowsWithin(input.compass.samples, span) };
    const part = { ...input, track: rowsWithin(input.track, span), compass };
    return outcomeOf(() => analyzeTrack(part, settings)).result?.findings ?? [];
  };
  const raisedIn = (span: TimeSpan, found: Finding[]): Finding[] => {
    const earlier = (): Finding[] => findingsIn({ ...span, endS: span.endS - MOUNT.confirmedAfterS });
    return raisedLive(found).filter((fault) => fault.kind !== 'mount-moved' || isSureMove(fault, found, earlier));
  };
  const faults = raisedIn(whole, findings);
  if (whole.endS - whole.startS < LONG_DRIVE_S) return faults;
  const recent = { ...whole, startS: whole.endS - RECENT_S };
  const isNew = ({ kind }: Finding): boolean => !faults.some((fault) => fault.kind === kind);
  return [...faults, ...raisedIn(recent, findingsIn(recent)).filter(isNew)];
}

/** It has no other explanation, stands clear of the scatter, and was already found at that instant a while ago. */
function isSureMove({ size, fromS, alternatives }: Finding, found: Finding[], earlier: () => Finding[]): boolean {
  const scatterDeg = Math.hypot(
    ...found.filter(({ kind }) => SCATTER.includes(kind)).map(({ partDeg }) => partDeg || 0),
  );
  if (alternatives.length > 0 || Math.abs(size?.value ?? 0) < MOUNT.leastStepPerScatter * scatterDeg) return false;
  const isSame = (other: Finding): boolean =>
    other.kind === 'mount-moved' && Math.abs((other.fromS ?? 0) - (fromS ?? 0)) <= MOUNT.sameInstantS;
  return earlier().some(isSame);
}
