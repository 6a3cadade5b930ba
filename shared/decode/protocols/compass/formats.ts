import { ATTITUDE_SENTENCES } from './attitude-sentences.ts';
import type { CompassSentence } from './compass-sentence.ts';
import { MARINE_HEADINGS } from './marine-headings.ts';
import { OS5000 } from './os5000.ts';
import { HMR3000, TNT_REVOLUTION } from './tnt.ts';
import { VECTORNAV } from './vectornav.ts';

export const COMPASS_SENTENCES: CompassSentence[] = [
  ...MARINE_HEADINGS,
  ...VECTORNAV,
  HMR3000,
  TNT_REVOLUTION,
  OS5000,
  ...ATTITUDE_SENTENCES,
];
