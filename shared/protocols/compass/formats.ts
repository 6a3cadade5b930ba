import type { BinaryProtocol } from '../framing/binary-protocol.ts';
import type { CompassSentence } from './compass-sentence.ts';
import { GY26 } from './gy26.ts';
import { HMR3000 } from './hmr3000.ts';
import { HDG, HDM, HDT, THS } from './marine-headings.ts';
import { OS5000 } from './os5000.ts';
import { TNT_REVOLUTION } from './tnt-revolution.ts';
import { VNYMR } from './vectornav.ts';
import { WITMOTION } from './witmotion.ts';

export const COMPASS_SENTENCES: CompassSentence[] = [HDG, HDM, HDT, THS, VNYMR, HMR3000, TNT_REVOLUTION, OS5000];

export const COMPASS_FRAMES: BinaryProtocol[] = [WITMOTION, GY26];
