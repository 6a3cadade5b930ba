import { ATTITUDE_SENTENCES } from './attitude-sentences.ts';
import type { CompassSentence } from './compass-sentence.ts';
import { HMR3000 } from './hmr3000.ts';
import { HDG, HDM, HDT, THS, VHW } from './marine-headings.ts';
import { OS5000 } from './os5000.ts';
import { ROT } from './rate-of-turn.ts';
import { TNT_REVOLUTION } from './tnt-revolution.ts';
import { VECTORNAV } from './vectornav.ts';

export const COMPASS_SENTENCES: CompassSentence[] = [
  HDG,
  HDM,
  HDT,
  THS,
  VHW,
  ROT,
  ...VECTORNAV,
  HMR3000,
  TNT_REVOLUTION,
  OS5000,
  ...ATTITUDE_SENTENCES,
];
