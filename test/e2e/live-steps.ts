import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { formatSentence } from '../../shared/decode/protocols/nmea/sentence.ts';
import { findProgram } from '../support/prerequisites.ts';
import { type PseudoTerminal, plugIn } from '../support/pseudo-terminal.ts';
import { test as base, expect, expectAccessible, type Workstation } from './workstation.ts';

/** Adds `plug(name)`: a serial port whose other end is the test. */
export const test = base.extend<{ plug: (name: string) => Promise<PseudoTerminal> }>({
  plug: async ({ scratch }, use) => {
    base.skip(!findProgram('socat'), 'socat is not on PATH.');
    const terminals: PseudoTerminal[] = [];
    await use(async (name) => {
      terminals.push(await plugIn(join(scratch, name)));
      return terminals[terminals.length - 1];
    });
    for (const terminal of terminals) await terminal.unplug();
  },
});

export const button = (scope, name: string | RegExp) => scope.getByRole('button', { name, exact: true });
export const region = (page: Page, name: string | RegExp) => page.getByRole('region', { name });

export async function goTo(page: Page, screen: string) {
  await page.getByRole('navigation', { name: 'Screens' }).getByRole('link', { name: screen }).click();
}

/** Gives the link's card. */
export async function connect(page: Page, { path }: PseudoTerminal) {
  await page.getByLabel('Another port or address').fill(path);
  await page.keyboard.press('Enter');
  const card = region(page, path);
  await expect(card).toBeVisible();
  return card;
}

export async function startDemo(page: Page, demo: string, speed: string) {
  await goTo(page, 'Connect');
  await page.getByLabel('Demo', { exact: true }).selectOption({ label: demo });
  await page.getByLabel('Speed', { exact: true }).selectOption({ label: speed });
  await button(page, 'Start demo').click();
  await expect(region(page, 'Playback')).toBeVisible();
}

export async function expectAccessibleInBothThemes(page: Page) {
  for (const colorScheme of ['dark', 'light'] as const) {
    await page.emulateMedia({ colorScheme });
    await expect(page.locator('html')).toHaveAttribute('data-theme', colorScheme);
    await expectAccessible(page);
  }
}

export async function pairsInTable(page: Page): Promise<number> {
  const cells = await region(page, 'By speed').locator('tbody td:nth-child(2)').allTextContents();
  return cells.reduce((sum, text) => sum + Number(text.replaceAll(',', '')), 0);
}

/** A fix in Munich at the given time, at 20 knots. */
export function fixAt(utcMs: number, courseDeg = 90): string {
  const [year, month, day, hour, minute, second] = new Date(utcMs).toISOString().slice(2, 22).split(/[-T:]/);
  const [time, date] = [hour + minute + second, day + month + year];
  return formatSentence(`GNRMC,${time},A,4807.0380,N,01131.0000,E,20.0,${courseDeg.toFixed(1)},${date},,,A`);
}

/** Sends a line ten times a second until it is stopped, and keeps what it sent. */
export function keepSending(terminal: PseudoTerminal, lineOf: (n: number) => string) {
  const lines: string[] = [];
  const timer = setInterval(() => {
    lines.push(lineOf(lines.length));
    void terminal.send(Buffer.from(lines[lines.length - 1], 'latin1'));
  }, 100).unref();
  return { lines, stop: () => clearInterval(timer) };
}

/** Waits until the ports have taken all that was sent, stops the recording, opens it and exports each port's bytes. */
export async function exportedBytes(workstation: Workstation, terminals: PseudoTerminal[], sent: string[]) {
  const { page } = workstation;
  await goTo(page, 'Connect');
  for (const [i, { path }] of terminals.entries()) {
    await button(region(page, path), 'Monitor').click();
    await expect(region(page, path)).toContainText(`${sent[i].length.toLocaleString('en-US')} bytes received`);
  }
  await button(page, 'Stop').click();
  await button(page, 'Stop and save').click();
  await expect(button(page, 'Record')).toBeVisible();
  await goTo(page, 'Recordings');
  await page.getByRole('table').getByRole('button').first().click();
  const exported: string[] = [];
  for (const i of terminals.keys()) {
    await button(page, 'Export…').click();
    await page
      .getByRole('radio', { name: /^Raw bytes/ })
      .nth(i)
      .check();
    const path = join(workstation.dataFolder, `../exported-${i}`);
    exported.push((await workstation.saveFile(path, () => button(page, 'Save…').click())).toString('latin1'));
    await expect(page.getByRole('dialog')).toBeHidden();
  }
  return exported;
}

/** Connects at a fixed baud rate, so that nothing that is sent afterwards is spent on detection. */
export async function connectAt4800(page: Page, terminal: PseudoTerminal) {
  const card = await connect(page, terminal);
  await card.getByLabel('Baud rate').selectOption('4800');
  await expect.poll(() => terminal.baud()).toBe(4800);
  return card;
}

/** Records a receiver and a compass that keep sending, until the live screen has paired them. */
export async function recordTwoDevices(page: Page, plug: (name: string) => Promise<PseudoTerminal>) {
  const terminals = [await plug('receiver'), await plug('compass')];
  for (const terminal of terminals) await connectAt4800(page, terminal);
  await button(page, 'Record').click();
  await expect(button(page, 'Stop')).toBeVisible();
  const senders = [
    keepSending(terminals[0], () => fixAt(Date.now())),
    keepSending(terminals[1], (n) => headingLine(80 + (n % 50) / 10)),
  ];
  await goTo(page, 'Live');
  await expect.poll(() => pairsInTable(page)).toBeGreaterThan(5);
  return { terminals, senders };
}

export function headingLine(headingDeg: number): string {
  return formatSentence(`HCHDM,${headingDeg.toFixed(1)},M`);
}
