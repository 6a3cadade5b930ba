import type { Dominance } from '../../../analysis/diagnosis/dominance.ts';
import { voidsFigures } from '../../../analysis/diagnosis/ranking.ts';
import type { Figures } from '../../../analysis/types/analysis.ts';
import type { Finding } from '../../../analysis/types/finding.ts';
import type { Verdict } from '../../../analysis/types/judgement.ts';
import { SPEED_UNITS } from '../../../math/series/speed-units.ts';
import { formatDeg } from '../figures.ts';
import { KIND_NAMES } from './phrases.ts';

const WIDEST_AGREEMENT_DEG = 5;

/** The details are the messages of the findings above a note, for those who show the verdict without them. */
export function wordVerdict(dominance: Dominance, figures: Figures, findings: Finding[]): Verdict {
  const headline =
    dominance.by === 'cause'
      ? aboutCause(dominance.kind, figures, findings[0])
      : aboutNoise(dominance, figures, findings);
  const details = findings.filter(({ severity }) => severity !== 'note').map(({ message }) => message);
  return { kind: dominance.kind, headline, details };
}

function aboutCause(kind: Verdict['kind'], { rmsDeg }: Figures, lead: Finding): string {
  const rivals = lead.alternatives.filter((each) => each !== 'one-heading').map((each) => KIND_NAMES[each]);
  const title = `${lead.title}${rivals.length > 0 ? `, or it is ${rivals.join(' or ')}` : ''}`;
  const named = kind === 'bad-compass' && !voidsFigures(lead) && !lead.alternatives.includes('one-heading');
  const sentence = named ? `Bad compass: ${title.replace(/^The compass(?= )/, 'it').replace(/^T/, 't')}.` : `${title}.`;
  if (voidsFigures(lead)) return `${sentence} The figures say nothing about either device's accuracy.`;
  if (Number.isNaN(lead.partDeg)) return sentence;
  const most = 2 * lead.partDeg ** 2 > rmsDeg ** 2;
  return `${sentence} That is ${most ? 'most' : 'the largest part'} of the ${formatDeg(rmsDeg)} RMS difference.`;
}

function aboutNoise(dominance: Dominance, { rmsDeg, settings }: Figures, findings: Finding[]): string {
  const where = findings.some(({ kind }) => kind === 'one-heading') ? ', at this heading only' : '';
  const compared = settings.referenceHeading === null ? 'Azimuth and heading' : 'The true heading and the compass';
  const agreement = `${compared} ${rmsDeg > WIDEST_AGREEMENT_DEG ? 'differ by' : 'agree to'} ${formatDeg(rmsDeg)} RMS${where}.`;
  if (dominance.by === 'rest') return `${agreement} The compass dominates: its noise at rest explains most of that.`;
  if (dominance.by === 'scatter') return `${agreement} The GNSS dominates: the azimuth's own scatter is most of that.`;
  if (dominance.by !== 'speed') return agreement;
  const { kind, fit } = dominance;
  if (kind === 'compass-dominates') return `${agreement} The compass dominates at every speed driven.`;
  if (kind === 'gnss-dominates') return `${agreement} The GNSS dominates at every speed driven.`;
  const { label, perMps } = SPEED_UNITS[settings.speedUnit];
  return `${agreement} The compass dominates above ${Number((fit.crossoverMps * perMps).toPrecision(2))} ${label}, and the GNSS below.`;
}
