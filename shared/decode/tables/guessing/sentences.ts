import type { CompassSample, Fix } from '../../../model/sink.ts';
import { TallySink } from '../../../model/tally.ts';
import { StreamDecoder } from '../../protocols/stream/stream-decoder.ts';
import { holdsSentence } from '../layout/layout.ts';
import { spread } from '../layout/survey.ts';
import { ACCELERATION, FIELD, QUATERNION, RATE } from '../reading/column-readers.ts';
import { sentenceBytes } from '../reading/sentences.ts';
import type { Draft } from './draft.ts';

const SENTENCES_TRIED = 200;

class ContentSink extends TallySink {
  readonly found = { position: false, velocity: false, heading: false, field: false, rate: false };
  override wants = { fixes: true, sky: false, observations: false, inertial: true };

  override fix(fix: Fix): void {
    this.found.position ||= !Number.isNaN(fix.latDeg);
    this.found.velocity ||= !Number.isNaN(fix.speedMps);
  }

  override inertial(): void {
    this.found.rate = true;
  }

  override compass(sample: CompassSample): void {
    this.found.heading ||= !Number.isNaN(sample.headingDeg);
    this.found.field ||= !Number.isNaN(sample.fieldX);
  }
}

/** Columns that only repeat what the sentences say are turned off, so that no sample counts twice. */
export function guessSentences(draft: Draft): void {
  const holders = draft.survey.columns.filter(({ cells }) => spread(cells).some(holdsSentence));
  draft.assign('sentence', holders[0]);
  if (!draft.has('sentence')) return;
  const sink = new ContentSink();
  for (const column of new Set([draft.columnOf('sentence'), ...holders])) {
    const decoder = new StreamDecoder(sink);
    for (const [row, cell] of (column?.cells ?? []).slice(0, SENTENCES_TRIED).entries())
      decoder.push(sentenceBytes(cell), row);
    decoder.finish();
  }
  const { position, velocity, heading, field, rate } = sink.found;
  if (rate && !draft.isGiven('rateZ')) draft.turnOff(...RATE);
  const moreVelocity = !velocity && (draft.numeric('course') ?? draft.numeric('velocityEast'));
  if (position && !moreVelocity && !draft.isGiven('latitude', 'speed', 'course')) {
    draft.turnOff('latitude', 'longitude', 'ecefX', 'speed', 'course', 'velocityEast', 'velocityNorth', 'velocityX');
  }
  const moreField = !field && draft.numeric('fieldX');
  if ((heading || field) && !moreField && !draft.isGiven('heading', 'fieldX')) {
    draft.turnOff('heading', ...FIELD, ...ACCELERATION, ...QUATERNION, 'roll', 'pitch');
  }
}
