import { globSync } from 'node:fs';
import { join } from 'node:path';
import type { Locator, Page } from '@playwright/test';
import { button, startDemo } from './live-steps.ts';
import { expect, type Workstation } from './workstation.ts';

/** Plays the paused demo up to a position, and pauses it again. */
export async function playUntil(page: Page, positionS: number, speed: string) {
  await page.getByLabel('Playback speed').selectOption(speed);
  await button(page, 'Play').click();
  await page.waitForFunction((untilS) => {
    if (document.querySelector<HTMLProgressElement>('.transport progress').value < untilS) return false;
    document.querySelector<HTMLElement>('[aria-label="Pause playback"]')?.click();
    return true;
  }, positionS);
  await expect(button(page, 'Play')).toBeVisible();
}

export async function startPausedDemo(page: Page, demo: string) {
  await startDemo(page, demo, '0.5×');
  await button(page, 'Pause playback').click();
  await expect(button(page, 'Play')).toBeVisible();
}

export const step = (page: Page, name: string) =>
  page.getByRole('navigation', { name: 'Steps' }).getByRole('button', { name });

export async function type(field: Locator, text: string) {
  await field.fill(text);
  await field.press('Enter');
}

export function recordingPaths({ dataFolder }: Workstation): string[] {
  return globSync(join(dataFolder, 'recordings', '*.azdb'));
}
