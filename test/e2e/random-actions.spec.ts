import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import fc from 'fast-check';
import { readStoredRecording } from '../../electron/catalogue/recording-entry.ts';
import { playUntil, recordingPaths, startPausedDemo, type } from './demo-steps.ts';
import { button, goTo, region, test } from './live-steps.ts';
import { expect, type Workstation } from './workstation.ts';

// Plays random user actions, in two tabs where there are tabs, beside a model of what the user was told. After each,
// every tab and every stored recording must agree with the model. AZIMUTH_SEEDS="3 4 5" plays other sequences.
const SEEDS = (process.env.AZIMUTH_SEEDS ?? '1').split(' ').map(Number);
const ACTIONS_PLAYED = 30;
const UNITS = ['m/s', 'km/h', 'mph', 'kn'];

interface ModelProfile {
  name: string;
  biasDeg: number | null;
  declinationDeg: number | null;
}

class Model {
  profiles = new Map<string, ModelProfile>();
  chosen: string | null = null;
  /** With no profile. */
  typedDeg: number | null = null;
  method = 'best';
  unit = 0;
  limitDeg = 5;
  names = 0;
  /** The running recording. `limitDeg` is that of its guided test. */
  recording: { profile: ModelProfile | null; limitDeg: number | null } | null = null;
  /** What each finished recording must hold for good, oldest first. */
  finished: object[] = [];
  showsResult = false;

  get inUse() {
    return this.recording ? this.recording.profile : (this.profiles.get(this.chosen) ?? null);
  }

  get declinationDeg() {
    return this.inUse ? this.inUse.declinationDeg : this.typedDeg;
  }

  get recorded() {
    const { inUse: profile, method, declinationDeg } = this;
    return { profile, method, declinationDeg, limitDeg: this.recording.limitDeg };
  }

  use(profile: ModelProfile | null) {
    if (profile) this.profiles.set(profile.name, profile);
    this.chosen = profile?.name ?? null;
    this.typedDeg = null;
    if (this.recording) this.recording.profile = profile;
  }

  record(limitDeg: number | null) {
    this.stop();
    this.recording = { profile: this.inUse, limitDeg };
  }

  stop() {
    if (!this.recording) return;
    this.finished.push(this.recorded);
    this.showsResult ||= this.recording.limitDeg !== null;
    this.recording = null;
  }
}

interface Action {
  screen: string;
  when?(model: Model): unknown;
  /** `n` is a random whole number. */
  run(page: Page, model: Model, n: number, workstation: Workstation): Promise<unknown>;
}

const isTesting = (model: Model) => model.recording?.limitDeg != null;

async function leaveResult(page: Page, model: Model) {
  if (model.showsResult) await button(page, 'New test').click();
  model.showsResult = false;
}

const ACTIONS: Record<string, Action> = {
  'import a profile': {
    screen: 'Calibrate',
    async run(page, model, n, { dataFolder, chooseFiles, app }) {
      const profile = { name: `P${++model.names}`, biasDeg: n % 7, declinationDeg: n % 2 ? -13 : null };
      const path = join(dataFolder, '../profile.json');
      writeFileSync(path, JSON.stringify({ version: 1, ...profile }));
      const ask = () => button(page, 'Import').click();
      if (app) await chooseFiles([path], ask);
      else await (await Promise.all([page.waitForEvent('filechooser'), ask()]))[0].setFiles(path);
      if (model.recording) model.profiles.set(profile.name, profile);
      else model.use(profile);
    },
  },
  'choose a profile': {
    screen: 'Calibrate',
    when: (model) => model.profiles.size,
    async run(page, model, n) {
      const others = [...model.profiles.values(), null].filter((each) => each?.name !== model.inUse?.name);
      const profile = others[n % others.length];
      await page.getByLabel('Profile in use').selectOption(profile?.name ?? '');
      model.use(profile);
    },
  },
  'rename the profile': {
    screen: 'Calibrate',
    when: (model) => model.inUse,
    async run(page, model) {
      const renamed = { ...model.inUse, name: `P${++model.names}` };
      await button(page, 'Edit').click();
      await type(page.getByLabel('Name'), renamed.name);
      model.profiles.delete(model.inUse.name);
      model.use(renamed);
    },
  },
  'delete the profile': {
    screen: 'Calibrate',
    when: (model) => model.inUse,
    async run(page, model, n) {
      await button(page, 'Delete').click();
      await button(page.getByRole('dialog'), n % 4 ? 'Delete' : 'Keep it').click();
      if (n % 4) model.profiles.delete(model.inUse.name);
    },
  },
  'type a declination, or use the model': {
    screen: 'Calibrate',
    async run(page, model, n) {
      const declinationDeg = n % 3 ? -12 - (n % 4) : null;
      if (declinationDeg === null) await button(page, 'Use the model').click();
      else await type(page.getByLabel('Typed declination'), String(declinationDeg));
      if (!model.inUse) model.typedDeg = declinationDeg;
      else if (declinationDeg !== model.declinationDeg) model.use({ ...model.inUse, declinationDeg });
    },
  },
  'change the velocity': {
    screen: 'Live',
    run(page, model) {
      model.method = model.method === 'best' ? 'receiver' : 'best';
      return page.getByLabel('Velocity').selectOption(model.method);
    },
  },
  'change the unit': {
    screen: 'Live',
    run(page, model) {
      model.unit = (model.unit + 1) % UNITS.length;
      return page.keyboard.press('u');
    },
  },
  'record, or stop': {
    screen: 'Live',
    async run(page, model) {
      await button(page, model.recording ? 'Stop' : 'Record').click();
      if (!model.recording) return model.record(null);
      await button(page, 'Stop and save').click();
      model.stop();
    },
  },
  'type a limit, perhaps a refused one, and start the test': {
    screen: 'Guided test',
    when: (model) => !isTesting(model),
    async run(page, model, n) {
      await leaveResult(page, model);
      await type(page.getByLabel('Largest RMS as installed'), `${1 + (n % 5)}${n % 3 ? '' : ' deg'}`);
      await button(page, 'Start the test').click();
      if (n % 3 === 0) return goTo(page, 'Live');
      model.limitDeg = 1 + (n % 5);
      model.record(model.limitDeg);
    },
  },
  reload: { screen: 'Live', run: (page) => page.reload() },
};

async function expectTabAgrees(page: Page, model: Model) {
  const { inUse, declinationDeg } = model;
  await expect(button(page, model.recording ? 'Stop' : 'Record')).toBeVisible();
  await expect(page.getByRole('banner')).toContainText(
    inUse ? new RegExp(`Profile: ${inUse.name}(?!\\d)`) : 'No calibration profile',
  );
  const screen = await page.evaluate(() => location.hash);
  if (screen === '#calibrate') {
    const listed = new Set([...model.profiles.keys(), inUse?.name ?? '', '']);
    await expect(page.getByLabel('Profile in use').locator('option')).toHaveCount(listed.size);
    await expect(page.getByLabel('Typed declination')).toHaveValue(String(declinationDeg ?? ''));
    const applied = declinationDeg === null ? /Applied(\S+ west)Model\1/ : `Applied${-declinationDeg}.00° west`;
    await expect(region(page, 'Declination')).toContainText(applied);
  } else if (screen === '#live') {
    await expect(page.getByLabel('Velocity')).toHaveValue(model.method);
    await expect(page.locator('.read-out-speed')).toContainText(UNITS[model.unit]);
  } else if (isTesting(model)) await expect(region(page, 'Progress')).toBeVisible();
  else if (model.showsResult) await expect(region(page, 'Outcome')).toContainText(/^Cannot tell/);
  else await expect(page.getByLabel('Largest RMS as installed')).toHaveValue(String(model.limitDeg));
}

function storedFacts(path: string) {
  const { profile, method, declinationDeg: typedDeg, limits } = readStoredRecording(path).properties.settings;
  const { name, biasDeg, declinationDeg = null } = profile ?? {};
  return {
    profile: profile && { name, biasDeg, declinationDeg },
    method,
    declinationDeg: typedDeg === 'auto' ? declinationDeg : typedDeg,
    limitDeg: limits.maxRmsDeg,
  };
}

const choice = fc.tuple(fc.constantFrom(...Object.keys(ACTIONS)), fc.nat(1), fc.nat(999));

/** The action, its tab and its number. */
const SEQUENCES: Record<string, [string, number, number][]> = {
  'an import, a deletion and another tab leave a running test as it is': [
    ['import a profile', 0, 1],
    ['type a limit, perhaps a refused one, and start the test', 0, 1],
    ['reload', 1, 0],
    ['import a profile', 1, 2],
    ['delete the profile', 0, 1],
    ['change the velocity', 1, 0],
    ['reload', 0, 0],
    ['record, or stop', 1, 0],
  ],
};
for (const seed of SEEDS)
  SEQUENCES[`random actions keep one truth, seed ${seed}`] = fc.sample(choice, {
    seed,
    numRuns: ACTIONS_PLAYED,
    unbiased: true,
  });

for (const [title, sequence] of Object.entries(SEQUENCES)) {
  test(title, { tag: '@browser' }, async ({ page, workstation }) => {
    await startPausedDemo(page, 'Town drive');
    await playUntil(page, 2, '5');
    const tabs = workstation.app ? [page] : [page, await page.context().newPage()];
    tabs[1]?.on('pageerror', (error) => workstation.errors.push(error.message));
    await tabs[1]?.goto(page.url());
    const model = new Model();
    const paths = new Set<string>();
    for (const [name, wantedTab, n] of sequence) {
      const tab = wantedTab % tabs.length;
      const { screen, when = () => true, run } = ACTIONS[name];
      if (!when(model)) continue;
      await test.step(`tab ${tab + 1}: ${name} (${n})`, async () => {
        await goTo(tabs[tab], screen);
        await expectTabAgrees(tabs[tab], model);
        await run(tabs[tab], model, n, workstation);
        for (const each of tabs) await expectTabAgrees(each, model);
        const stored = () => {
          for (const path of recordingPaths(workstation)) paths.add(path);
          return [...paths].map(storedFacts);
        };
        await expect.poll(stored).toEqual([...model.finished, ...(model.recording ? [model.recorded] : [])]);
      });
    }
  });
}
