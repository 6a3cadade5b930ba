import { expect, test } from './workstation.ts';

test('the page runs under the content policy, with no access to Node', { tag: '@browser' }, async ({ page }) => {
  await expect(page.getByRole('navigation')).toBeVisible();
  expect(await page.evaluate(() => 'require' in globalThis || 'process' in globalThis)).toBe(false);
});
