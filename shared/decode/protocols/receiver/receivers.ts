import { horizontalOffsetM } from '../../../gnss/geodesy.ts';
import { wrap180Deg } from '../../../math/series/angles.ts';
import type { RecordSink } from '../../../model/sink.ts';
import { EpochAssembler, SAME_TIME_S } from './epoch-assembler.ts';
import { type FixReport, PART } from './fix-report.ts';

/** One receiver uses any of these, by the systems in its solution, and may speak UBX beside them. */
const GNSS_TALKERS = new Set(['GP', 'GN', 'GL', 'GA', 'GB', 'BD', 'GQ', 'QZ', 'GI', 'UBX']);
const POSITION_PARTS = PART.RMC | PART.GGA | PART.GNS;
const VELOCITY_PARTS = PART.RMC | PART.VTG | PART.PVT | PART.VELNED;
/** Two messages further apart in time than this are a jump of one clock, not two receivers. */
const RIVAL_WITHIN_S = 5;
const SAME_PLACE_M = 0.5;
const SAME_SPEED_MPS = 0.06;
const SAME_COURSE_DEG = 0.6;
/** A receiver that stamps whole seconds repeats a time now and then; a second receiver does so every time. */
const REPEATS_IN_A_ROW = 10;
const MOST_RECEIVERS = 8;

interface Receiver {
  assembler: EpochAssembler;
  /** By the kind of message: the first and the latest with a position. */
  first: FixReport[];
  latest: (FixReport | undefined)[];
  repeats: number;
  /** The reports that this second receiver claims. */
  claims?: (report: FixReport) => boolean;
}

/** Sorts the fix messages of one stream by the receiver that sent them. */
export class Receivers {
  private readonly sink: RecordSink;
  private readonly label: string;
  private readonly prompt: boolean;
  private readonly byFamily = new Map<string, Receiver>();
  private readonly rivals: Receiver[] = [];
  private lastTimed: { receiver: Receiver; talker: string } | undefined;

  constructor(sink: RecordSink, label: string, prompt: boolean) {
    this.sink = sink;
    this.label = label;
    this.prompt = prompt;
  }

  /** Midnight of the latest date that the stream gave, or NaN. */
  get dayStartS(): number {
    return this.lastTimed?.receiver.assembler.latestDayStartS ?? Number.NaN;
  }

  add(report: FixReport): void {
    if (!this.sink.wants.fixes) return;
    if (report.part === PART.VTG) {
      this.addVtg(report);
      return;
    }
    let receiver = this.receiverOf(report);
    if (report.part & POSITION_PARTS && !report.void) receiver = this.separateRival(receiver, report);
    if (this.lastTimed?.receiver !== receiver || this.lastTimed.talker !== report.talker)
      this.lastTimed = { receiver, talker: report.talker };
    receiver.assembler.add(report);
  }

  addHdop(hdop: number): void {
    this.lastTimed?.receiver.assembler.addHdop(hdop);
  }

  /** One tracked satellite's strength. */
  addSignal(cn0DbHz: number): void {
    if (cn0DbHz > 0) this.lastTimed?.receiver.assembler.addSignal(cn0DbHz);
  }

  finish(): void {
    for (const { assembler } of [...this.byFamily.values(), ...this.rivals]) assembler.finish();
  }

  private addVtg(report: FixReport): void {
    if (!this.lastTimed) return;
    const { receiver, talker } = this.lastTimed;
    const own = talker === report.talker ? receiver : this.receiverOf(report);
    const ownHasTimes = (own.assembler.partsSeen & ~PART.VTG) !== 0;
    if (ownHasTimes) own.assembler.add(report);
    else if (receiver.assembler.partsSeen & VELOCITY_PARTS & ~PART.VTG) {
      this.sink.warn(
        `Both $${report.talker}VTG and the ${talker} receiver give a velocity. The receiver's own is used.`,
      );
    } else receiver.assembler.add(report);
  }

  private receiverOf(report: FixReport): Receiver {
    for (const rival of this.rivals) if (rival.claims?.(report)) return rival;
    if (this.rivals.length === 0 && report.talker === this.lastTimed?.talker) return this.lastTimed.receiver;
    const full = this.byFamily.size >= MOST_RECEIVERS && !this.byFamily.has(report.talker);
    const family = GNSS_TALKERS.has(report.talker) || full ? 'GNSS' : report.talker;
    const receiver = this.byFamily.get(family) ?? this.create(family);
    this.byFamily.set(family, receiver);
    return receiver;
  }

  private create(name: string): Receiver {
    const assembler = new EpochAssembler(`${name}${this.label}`, this.sink, this.prompt);
    return { assembler, first: [], latest: new Array(POSITION_PARTS).fill(undefined), repeats: 0 };
  }

  /**
   * A change of talker or style alone is one receiver. There are two when the styles contradict each other about
   * one time, or time runs backwards between them. The style that came later then gets a receiver of its own.
   */
  private separateRival(receiver: Receiver, report: FixReport): Receiver {
    const before = receiver.latest[report.part];
    receiver.latest[report.part] = report;
    if (!before) receiver.first[report.part] = report;
    if (!before || receiver.claims) return receiver;
    const contested = contradicts(before, report);
    if (isSameStyle(before, report)) this.countRepeat(receiver, contested);
    else if (contested && this.rivals.length < MOST_RECEIVERS) {
      const elder = isSameStyle(receiver.first[report.part], report);
      const rival = this.createRival(elder ? before : report, before.talker !== report.talker);
      receiver.latest[report.part] = elder ? report : before;
      receiver.assembler.discard((openedBy) => rival.claims?.(openedBy) === true);
      return elder ? receiver : rival;
    }
    return receiver;
  }

  private createRival(example: FixReport, byTalker: boolean): Receiver {
    const rival = this.create(byTalker ? example.talker : `${example.talker} #${this.rivals.length + 2}`);
    rival.claims = (report) =>
      byTalker ? report.talker === example.talker : report.part === example.part && isSameStyle(report, example);
    this.rivals.push(rival);
    return rival;
  }

  private countRepeat(receiver: Receiver, contested: boolean): void {
    // Every second message is a repeat when two receivers alternate, so one repeat outweighs one new time.
    receiver.repeats = Math.max(0, receiver.repeats + (contested ? 2 : -1));
    if (receiver.repeats === REPEATS_IN_A_ROW) {
      this.sink.warn(
        'Times come twice with different positions or velocities, as from two receivers under one sentence name. ' +
          'The first message for each time is used.',
      );
    }
  }
}

function isSameStyle(a: FixReport, b: FixReport): boolean {
  return a.talker === b.talker && a.style === b.style;
}

function contradicts(before: FixReport, report: FixReport): boolean {
  const backS = before.timeOfDayS - report.timeOfDayS;
  if (!(backS > -SAME_TIME_S && backS < RIVAL_WITHIN_S)) return false;
  const { eastM, northM } = horizontalOffsetM(before, report);
  return (
    backS > SAME_TIME_S ||
    Math.hypot(eastM, northM) > SAME_PLACE_M ||
    Math.abs(before.speedMps - report.speedMps) > SAME_SPEED_MPS ||
    Math.abs(wrap180Deg(before.courseDeg - report.courseDeg)) > SAME_COURSE_DEG
  );
}
