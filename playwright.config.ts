import { defineConfig } from '@playwright/test';

export default defineConfig<{ host: 'browser' | 'desktop' }>({
  testDir: 'test/e2e',
  workers: 1,
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
  // Only guards against hangs: no test measures speed.
  timeout: 300_000,
  expect: { timeout: 60_000 },
  projects: [
    // Every scenario runs in Electron. One tagged @browser runs through `azimuth serve` too, and @browser-only just there.
    { name: 'browser', use: { host: 'browser' }, grep: /@browser/ },
    { name: 'desktop', use: { host: 'desktop' }, grepInvert: /@browser-only/ },
  ],
});
