import { soundIsOn } from './live-settings.ts';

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
