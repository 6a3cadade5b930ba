import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { defineConfig } from 'vitest/config';

// Every process that a test starts would otherwise strip the types of the whole source again.
process.env.NODE_COMPILE_CACHE ??= join(tmpdir(), 'azimuth-compile-cache');

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    setupFiles: ['test/support/seed-properties.ts'],
    maxWorkers: '100%',
    tags: [{ name: 'long', description: 'Left out of `npm test`, and run by `npm run test:long`.' }],
    // Node runs the source as it is. Through Vite, each use of an import is a getter, which slows the mathematics.
    experimental: { viteModuleRunner: false },
    // Only a guard against hangs: no test measures speed.
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
