import { DriveSoFar } from '../../../../renderer/state/live/analyst/drive-so-far.ts';
import { UnsentRows } from '../../../../renderer/state/live/analyst/sensor-rows.ts';
import { emptyTotals, LiveComparison } from '../../../../renderer/state/live/live-comparison.ts';
import { analysisSettings } from '../../../../shared/analysis/types/settings.ts';
import { TableBuilder } from '../../../../shared/math/series/table.ts';
import { COMPASS_COLUMNS } from '../../../../shared/model/compass.ts';
import { TRACK_COLUMNS } from '../../../../shared/model/track.ts';

export const SOURCE = { name: '$HCHDM', headingReference: 'magnetic', fieldUnit: 'uT', axes: null };

export function tableOf(columns, rows) {
  const builder = new TableBuilder(columns);
  for (const row of rows) builder.push(row);
  return builder.toTable();
}

export function liveUpdate(epochs, samples, changes = {}) {
  return {
    tracks: { receiver: tableOf(TRACK_COLUMNS, epochs), best: tableOf(TRACK_COLUMNS, epochs) },
    bestMethod: 'receiver',
    waiting: {},
    compassSamples: tableOf(COMPASS_COLUMNS, samples),
    compassSource: SOURCE,
    fix: null,
    sky: null,
    variationDeg: Number.NaN,
    missedWeekRollovers: 0,
    simulated: false,
    warnings: [],
    ...changes,
  };
}

/** A comparison and its analyst, joined as in the window but on one thread. `analyse()` gives the chosen source's figures. */
export function newComparison(chosen = {}, soFar = new DriveSoFar()) {
  const settings = analysisSettings({ declinationDeg: 0, ...chosen });
  const live = new LiveComparison(settings, emptyTotals(-1));
  const unsent = new UnsentRows();
  return Object.assign(live, {
    soFar,
    feed: (update, nowS) => unsent.add(update, live.ingest(update, nowS)),
    analyse() {
      const question = { ...live.question(), ...unsent.take(), subject: '', judgedThroughS: 0 };
      live.takeAnswer(soFar.answer(question));
      return live.chosen.analysis;
    },
  });
}

/** Feeds 10 Hz epochs at 10 m/s and a 50 Hz compass, in updates of 0.1 s. An angle of null is no message. */
export function drive(live, fromS, toS, azimuthAt, headingAt) {
  const wrapped = (deg) => ((deg % 360) + 360) % 360;
  for (let tenth = 10 * fromS; tenth < 10 * toS; tenth++) {
    const timeS = tenth / 10;
    const epochs = azimuthAt(timeS) === null ? [] : [{ timeS, speedMps: 10, azimuthDeg: wrapped(azimuthAt(timeS)) }];
    const samples = [-0.09, -0.07, -0.05, -0.03, -0.01]
      .map((offsetS) => timeS + offsetS)
      .filter((sampleS) => headingAt(sampleS) !== null)
      .map((sampleS) => ({ timeS: sampleS, headingDeg: wrapped(headingAt(sampleS)) }));
    live.feed(liveUpdate(epochs, samples), timeS);
  }
}
