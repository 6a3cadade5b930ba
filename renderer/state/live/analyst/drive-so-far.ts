import { analyzeTrack } from '../../../../shared/analysis/analyze-track.ts';
import { OF_ANY_SENSOR } from '../../../../shared/analysis/compare-sources.ts';
import type { Comparable } from '../../../../shared/comparison/pairing/north-and-axes.ts';
import type { Analysis } from '../../../../shared/comparison/terms/analysis.ts';
import type { Finding } from '../../../../shared/comparison/terms/finding.ts';
import type { AnalysisSettings } from '../../../../shared/comparison/terms/settings.ts';
import { COMPASS_COLUMNS, type Compass, type CompassColumn } from '../../../../shared/records/compass.ts';
import type { CompassSource } from '../../../../shared/records/sink.ts';
import { TRACK_COLUMNS, type Track } from '../../../../shared/records/track.ts';
import { SlidingTable } from '../../../../shared/series/sliding-table.ts';
import type { Table } from '../../../../shared/series/table.ts';
import { rowsAfter, rowsFrom } from '../../../../shared/series/timed-rows.ts';
import { faultsSoFar } from './faults-so-far.ts';
import { type Outcome, outcomeOf } from './outcome.ts';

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
  /** The source that the settings' profile is for. */
  chosen: string;
  settings: AnalysisSettings;
  fromS: number;
  judgedThroughS: number;
}

export interface LiveAnswer {
  /** Later than was asked once the oldest rows have been dropped. */
  fromS: number;
  /** By the name of each heading source. */
  sources: Map<string, Outcome<LiveAnalysis>>;
  /** Whether each epoch after `judgedThroughS` is compared with the chosen source. */
  judged: JudgedEpochs | null;
}

/** Holds the rows of a drive in progress, and gives them to the analysis that Explore and the commands use. */
export class DriveSoFar {
  private readonly epochs = new SlidingTable(TRACK_COLUMNS, MOST_EPOCHS);
  private readonly compasses = new Map<string, { source: CompassSource; samples: SlidingTable<CompassColumn> }>();

  answer(question: LiveQuestion): LiveAnswer {
    this.add(question);
    const { method, utcS, variationDeg, settings, chosen } = question;
    const fromS = Math.max(question.fromS, this.heldFromS());
    const track = rowsFrom(this.epochs.view(), fromS);
    const answer: LiveAnswer = { fromS, sources: new Map(), judged: null };
    for (const [name, { source, samples }] of this.compasses) {
      const compass = { source, samples: rowsFrom(samples.view(), fromS) };
      if (track.length === 0 || compass.samples.length === 0) continue;
      const own = name === chosen ? settings : { ...settings, ...OF_ANY_SENSOR };
      const outcome = outcomeOf(() => {
        const input = { track, compass, method, utcS, variationDeg, startS: question.fromS };
        const { series, ...figures } = analyzeTrack(input, own);
        if (name === chosen) answer.judged = judgedAfter(series, question.judgedThroughS);
        return { ...figures, faults: faultsSoFar(input, own, figures.findings) };
      });
      answer.sources.set(name, outcome);
    }
    return answer;
  }

  private add({ epochs, compasses }: LiveQuestion): void {
    appendNew(this.epochs, epochs);
    for (const { source, samples } of compasses) {
      const held = this.compasses.get(source.name)?.samples ?? new SlidingTable(COMPASS_COLUMNS, MOST_SAMPLES);
      appendNew(held, samples);
      this.compasses.set(source.name, { source, samples: held });
    }
  }

  private heldFromS(): number {
    const tables = [this.epochs, ...[...this.compasses.values()].map(({ samples }) => samples)];
    return Math.max(...tables.filter(({ isFull }) => isFull).map((table) => table.view().timeS[0]));
  }
}

function appendNew<Column extends string>(held: SlidingTable<Column | 'timeS'>, rows: Table<Column | 'timeS'>): void {
  held.append(rowsAfter(rows, held.last('timeS')));
}

/** Copied, or a message would carry the whole columns. */
function judgedAfter(series: JudgedEpochs, afterS: number): JudgedEpochs {
  const { length, timeS, speedMps, exclusion } = rowsAfter(series, afterS);
  return { length, timeS: timeS.slice(), speedMps: speedMps.slice(), exclusion: exclusion.slice() };
}
