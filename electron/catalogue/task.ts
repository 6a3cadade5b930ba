import type { TrackSketch } from '../../shared/contract/catalogue.ts';

/** Tells how far a task has come. Throws if it was cancelled, so call it wherever stopping leaves nothing behind. */
export type Report = (step: string, share: number, sketch?: TrackSketch) => void;

/** A recording of the catalogue. */
export interface Shelved {
  dataFolder: string;
  id: string;
  path: string;
}
