import { deviationCard, deviationDeg } from '../../compass/profile/deviation.ts';
import { biasHoldsDeclination, type Profile } from '../../compass/profile/profile.ts';
import { formatUtc } from '../../gnss/time.ts';
import { wrap180Deg, wrap360Deg } from '../../math/series/angles.ts';
import { withoutFlags } from '../../text/without-flags.ts';
import { startOf } from '../answer/analyze-drive.ts';
import { deviationCardOf } from '../answer/deviation-card.ts';
import { bearingAxis, extentOf } from '../charts/chart-source.ts';
import { deviationCurve } from '../charts/deviation-chart.ts';
import type { ChartDefinition } from '../charts/plotting/chart-definition.ts';
import { charted, factRows, folded, footnote, type Parts, signedReport } from '../report/document/blocks.ts';
import { sentences } from '../wording/sentences.ts';
import { type Held, profileTarget } from './form/profile-target.ts';
import { NoCorrection } from './form/promise.ts';
import type { Correction } from './form/target.ts';

const NO_DEVIATION = { bDeg: 0, cDeg: 0, dDeg: 0, eDeg: 0 };
/** The deviation depends on the reading, so the course to steer is found by repeating the substitution. */
const STEERING_ROUNDS = 30;
const SWING = 'Swing the vessel slowly through a full circle in each direction, at slack water.';

export const CARD_TARGET = profileTarget({
  label: 'Deviation card',
  fileName: 'deviation-card.pdf',
  heading: 'device',
  needsCurve: true,
  hold(profile) {
    if (profile.mirrored)
      throw new NoCorrection(
        'The heading turns the wrong way, which no card corrects. Check how the compass is mounted.',
      );
    if (!profile.deviation) throw new NoCorrection(`There is no deviation curve that improves the heading. ${SWING}`);
    return profile;
  },
  write: card,
});

function card(held: Held): Pick<Correction, 'content' | 'table'> {
  const { profile, analysis, drive, labels, declinationDeg, headline, notes } = held;
  const north = biasHoldsDeclination(profile) ? 'true' : 'magnetic';
  const rows =
    (analysis && deviationCardOf(analysis)) ?? deviationCard(profile.biasDeg ?? 0, profile.deviation ?? NO_DEVIATION);
  const head = ['Compass reads', 'Deviation', `For ${north} course`, 'Steer'];
  const cells = rows.map(({ compassDeg, deviationDeg, driven }) => [
    courseText(compassDeg),
    `${eastOrWest(deviationDeg)}${driven ? '' : ' *'}`,
    courseText(compassDeg),
    courseText(toSteerDeg(profile, compassDeg)),
  ]);
  const undriven = rows.some(({ driven }) => !driven) ? ' Headings marked * were not steered.' : '';
  const note = `Add an east deviation to the compass's reading for the ${north} heading, and subtract a west one. It includes the mounting bias of ${eastOrWest(profile.biasDeg ?? 0)}.${undriven}`;
  const madeUtc = drive?.dated ? formatUtc(startOf(drive)) : (profile.provenance.createdUtc ?? labels.createdUtc);
  const date = madeUtc.slice(0, 10);
  const variation = north === 'true' ? '' : `, with a variation of ${eastOrWest(declinationDeg)}`;
  const details = profile.doubts.map(({ message, remedy }) => withoutFlags(`${message} ${remedy}`));
  const stamp = { text: 'IN DOUBT', tone: 'caution' } as const;
  const table = { title: 'Deviation card', head, rows: cells, note };
  const summary: Parts = [
    factRows([
      ['Vessel', profile.vehicle || '_'.repeat(30)],
      ['Compass', profile.sensor || analysis?.source || profile.name],
      [drive?.dated ? 'Date of the swing' : 'Date', date + variation],
    ]),
    details.length > 0 && { kind: 'verdict', headline: 'This card is in doubt', details, stamp },
    { ...folded(table), kind: 'table', numericFrom: 0 },
    footnote(note),
    charted(curve(profile), 170),
    footnote(withoutFlags(sentences(headline, ...notes))),
  ];
  const words = {
    kicker: 'Compass deviation card',
    title: profile.vehicle || table.title,
    subtitle: `By GNSS, on ${date}`,
  };
  const front = { ...words, generator: labels.generator, simulated: profile.provenance.simulated };
  return { content: signedReport(front, labels, summary), table };
}

function toSteerDeg({ biasDeg, deviation }: Profile, courseDeg: number): number {
  const unbiasedDeg = courseDeg - wrap180Deg(biasDeg ?? 0);
  let steerDeg = courseDeg;
  for (let round = 0; round < STEERING_ROUNDS; round++)
    steerDeg = (steerDeg + unbiasedDeg - deviationDeg(deviation ?? NO_DEVIATION, steerDeg)) / 2;
  return steerDeg;
}

function courseText(courseDeg: number): string {
  return `${String(wrap360Deg(Math.round(courseDeg))).padStart(3, '0')}°`;
}

function eastOrWest(angleDeg: number): string {
  const size = Math.abs(wrap180Deg(angleDeg)).toFixed(1);
  return size === '0.0' ? '0.0°' : `${size}° ${wrap180Deg(angleDeg) > 0 ? 'E' : 'W'}`;
}

function curve({ biasDeg, deviation }: Profile): ChartDefinition {
  const path = { ...deviationCurve(deviation ?? NO_DEVIATION, wrap180Deg(biasDeg ?? 0)), label: '' };
  const { min, max } = extentOf(path.y);
  return {
    title: 'Deviation curve',
    caption: 'East is above zero, and west below.',
    x: bearingAxis('Compass reads (°)'),
    y: { label: 'Deviation (°)', scale: 'linear', min: Math.floor(min - 1), max: Math.ceil(max + 1) },
    series: [path],
  };
}
