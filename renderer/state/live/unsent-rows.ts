import type { LiveUpdate } from '../../../shared/drive/live/live-update.ts';
import { COMPASS_COLUMNS, type Compass } from '../../../shared/records/compass.ts';
import { TRACK_COLUMNS, type Track } from '../../../shared/records/track.ts';
import { joinRows } from '../../../shared/series/table.ts';

/** Gathers the rows of many updates, so that the analyst's thread gets one message for each question. */
export class UnsentRows {
  private tracks: Track[] = [];
  private compasses: Compass[] = [];

  get isEmpty(): boolean {
    return this.tracks.length + this.compasses.length === 0;
  }

  add({ compassSource: source, compassSamples: samples, otherCompasses = [] }: LiveUpdate, epochs: Track): void {
    if (epochs.length > 0) this.tracks.push(epochs);
    const compasses = source ? [{ source, samples }, ...otherCompasses] : otherCompasses;
    this.compasses.push(...compasses.filter((compass) => compass.samples.length > 0));
  }

  take(): { epochs: Track; compasses: Compass[] } {
    const epochs = joinRows(TRACK_COLUMNS, this.tracks);
    const compasses = [...Map.groupBy(this.compasses, ({ source }) => source.name).values()].map((pieces) => ({
      source: pieces[0].source,
      samples: joinRows(
        COMPASS_COLUMNS,
        pieces.map(({ samples }) => samples),
      ),
    }));
    this.tracks = [];
    this.compasses = [];
    return { epochs, compasses };
  }
}
