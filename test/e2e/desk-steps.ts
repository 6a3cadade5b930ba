import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { azimuth } from '../support/command.ts';
import { button } from './live-steps.ts';
import { dropFiles, expect } from './workstation.ts';

export const DRIVE = { seconds: 300, biasDeg: 4, speedKmh: 36, startUtcS: Date.UTC(2024, 2, 15, 12) / 1000 };

export function simulate(folder: string, name: string, ...options: string[]): string {
  const path = join(folder, name);
  expect(azimuth('simulate', ...options, '-o', path).status).toBe(0);
  return path;
}

/** A winding course that never repeats, so that only one offset in time fits it. */
export function courseDeg(timeS: number): number {
  return 180 + 90 * Math.sin(timeS / 17) + 60 * Math.sin(timeS / 7.3) + 25 * Math.sin(timeS / 41);
}

/** A table with a row for each second. The compass is a degree off to either side in turn, so the RMS is 1°. */
export function writeTable(folder: string, name: string, header: string, row: (second: Second) => unknown[]): string {
  const rows = Array.from({ length: DRIVE.seconds }, (_, s) => {
    const utc = new Date((DRIVE.startUtcS + s) * 1000).toISOString();
    const heading = courseDeg(s) - DRIVE.biasDeg + (s % 2 ? 1 : -1);
    return row({ s, utc, course: courseDeg(s).toFixed(3), heading: heading.toFixed(3) }).join(',');
  });
  writeFileSync(join(folder, name), `${[header, ...rows].join('\n')}\n`);
  return join(folder, name);
}

type Second = { s: number; utc: string; course: string; heading: string };

export function writePlainDrive(folder: string, name = 'plain.csv'): string {
  return writeTable(folder, name, 'time,speed_kmh,course_deg,true_heading_deg', ({ utc, course, heading }) => [
    utc,
    DRIVE.speedKmh,
    course,
    heading,
  ]);
}

export const figures = (page: Page) => page.getByRole('status', { name: 'Main figures' });

export async function finishImport(page: Page) {
  await button(page, 'Import').click();
  await button(page.getByRole('dialog'), 'Explore').click();
  await settled(page);
}

export async function explore(page: Page, ...paths: string[]) {
  await dropFiles(page, paths);
  await finishImport(page);
}

export async function settled(page: Page) {
  await expect(page.getByRole('tabpanel')).toHaveAttribute('aria-busy', 'false');
}

export async function showTab(page: Page, name: string) {
  await page.getByRole('tab', { name }).click();
  await settled(page);
}

export async function type(page: Page, label: string, text: string) {
  await page.getByLabel(label, { exact: true }).fill(text);
  await page.keyboard.press('Tab');
}

export const chart = (page: Page, title: string) => page.getByRole('figure', { name: title, exact: true });

/** Drags across a chart's plotting area, between two shares of its width. */
export async function dragOver(page: Page, title: string, from: number, to: number) {
  const { x, y, width, height } = (await chart(page, title).locator('.plot-overlay').boundingBox()) as DOMRect;
  await page.mouse.move(x + from * width, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + to * width, y + height / 2, { steps: 3 });
  await page.mouse.up();
}
