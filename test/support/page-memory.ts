import type { Page } from '@playwright/test';

/** How many objects of a global class survive a garbage collection. */
export async function countObjects(page: Page, className: string): Promise<number> {
  const devtools = await page.context().newCDPSession(page);
  await devtools.send('HeapProfiler.collectGarbage');
  const { result: prototype } = await devtools.send('Runtime.evaluate', { expression: `${className}.prototype` });
  const { objects } = await devtools.send('Runtime.queryObjects', { prototypeObjectId: prototype.objectId });
  const { result } = await devtools.send('Runtime.callFunctionOn', {
    objectId: objects.objectId,
    functionDeclaration: 'function () { return this.length; }',
  });
  await devtools.detach();
  return result.value;
}
