import { readFileSync } from 'node:fs';
import { z } from 'zod';
import { attempt } from '../files/attempt.ts';
import { writeAtomically } from '../files/write-atomically.ts';

export const LEAST_SIZE = { width: 960, height: 600 };
const FIRST_SIZE = { width: 1360, height: 820 };
/** This much of the title bar must be on a screen, or the window could not be dragged. */
const GRIP_PX = 80;

const savedSchema = z.object({
  x: z.int(),
  y: z.int(),
  width: z.int().min(LEAST_SIZE.width),
  height: z.int().min(LEAST_SIZE.height),
  maximized: z.boolean(),
});
export type SavedWindow = z.infer<typeof savedSchema>;
type Rectangle = Omit<SavedWindow, 'maximized'>;
export type WindowState = Omit<SavedWindow, 'x' | 'y'> & Partial<Rectangle>;

/** Where the window was. Without a place if that was on a screen that is gone, as the desk's is in the car. */
export function restoreWindow(path: string, screens: Rectangle[]): WindowState {
  const saved = attempt(() => savedSchema.parse(JSON.parse(readFileSync(path, 'utf8'))));
  const isReachableOn = ({ x, y, width, height }: Rectangle): boolean =>
    saved !== undefined &&
    saved.x + saved.width - GRIP_PX > x &&
    saved.x + GRIP_PX < x + width &&
    saved.y >= y &&
    saved.y + GRIP_PX < y + height;
  if (saved && screens.some(isReachableOn)) return saved;
  return {
    width: Math.min(FIRST_SIZE.width, screens[0].width),
    height: Math.min(FIRST_SIZE.height, screens[0].height),
    maximized: saved?.maximized ?? false,
  };
}

export function rememberWindow(path: string, window: SavedWindow): void {
  writeAtomically(path, JSON.stringify(window));
}
