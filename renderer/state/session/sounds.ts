import type { LinkStatus } from '../../../shared/contract/link.ts';
import { answers } from './live-analyst.ts';
import { comparison } from './live-feed.ts';
import { soundIsOn } from './live-settings.ts';
import { session } from './session.ts';

/** Rising means good and falling means trouble, which needs no glance at the screen. */
const TUNES_HZ = {
  marker: [880],
  'leg-complete': [660, 880],
  'test-complete': [660, 880, 1100, 1320],
  trouble: [520, 330, 520, 330],
} as const;
const NOTE_S = 0.18;
const VOLUME = 0.4;

let audio: AudioContext | undefined;

export function playSound(name: keyof typeof TUNES_HZ): void {
  if (!soundIsOn.peek()) return;
  audio ??= new AudioContext();
  void audio.resume();
  for (const [i, frequency] of TUNES_HZ[name].entries()) {
    const startS = audio.currentTime + i * NOTE_S;
    const note = new OscillatorNode(audio, { frequency, type: 'triangle' });
    const fade = new GainNode(audio);
    fade.gain.setValueAtTime(VOLUME, startS).exponentialRampToValueAtTime(VOLUME / 20, startS + NOTE_S);
    note.connect(fade).connect(audio.destination);
    note.start(startS);
    note.stop(startS + NOTE_S);
  }
}

/** Sounds when a device that was delivering stops doing so during a recording. */
export function watchForDropouts(): void {
  let before: LinkStatus[] = [];
  session.subscribe((state) => {
    const links = state?.links ?? [];
    const wasOk = ({ settings }: LinkStatus): boolean =>
      before.some((link) => link.settings.port === settings.port && link.health === 'ok');
    if (state?.recording && links.some((link) => link.health !== 'ok' && wasOk(link))) playSound('trouble');
    before = links;
  });
}

/** Sounds once for each kind of fault in a recording, since the driver is watching the road. */
export function watchForFaults(): void {
  const sounded = new Set<string>();
  answers.subscribe(() => {
    const id = session.peek()?.recording?.id;
    if (!id) return;
    const before = sounded.size;
    for (const { name, faults } of comparison.peek().sources)
      for (const { kind } of faults) sounded.add(`${id} ${name} ${kind}`);
    if (sounded.size > before) playSound('trouble');
  });
}
