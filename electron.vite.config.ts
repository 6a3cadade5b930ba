import { randomUUID } from 'node:crypto';
import { readdirSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { defineConfig } from 'electron-vite';

const workers = ['electron', 'cli']
  .flatMap((folder) => readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((path) => join(folder, path)))
  .filter((path) => path.endsWith('-worker.ts'))
  .map((path) => [basename(path, '.ts'), path]);

/** What every command that reads a log needs. The choices' schema stays out, since it would bring zod along. */
const DECODING =
  /shared[\\/](gnss|math[\\/]series|model[\\/](?!drive-choices)|azimuth[\\/](?!filter)|decode[\\/](protocols|formats[\\/](rinex|rtklib))|drive[\\/](?!track-by))/;

export default defineConfig({
  main: {
    // Inside an asar every file's time is that of loading, so the drive cache knows a build by this.
    define: { BUILD_ID: JSON.stringify(randomUUID()) },
    build: {
      // Each module that is loaded by itself costs about a millisecond at every start.
      externalizeDeps: { exclude: ['zod', 'commander'] },
      rolldownOptions: {
        input: {
          cli: 'cli/main.ts',
          shell: 'electron/shell/main.ts',
          library: 'electron/library.ts',
          ...Object.fromEntries(workers),
        },
        preserveEntrySignatures: 'strict',
        // V8 folds neither a `var` nor an imported constant into the code that it compiles.
        optimization: { inlineConst: { mode: 'all', pass: 3 } },
        // One flat folder, so that every module finds a worker beside itself, as it does in the source.
        output: {
          entryFileNames: '[name].js',
          topLevelVar: false,
          comments: false,
          chunkFileNames: '[name]-[hash].js',
          codeSplitting: { groups: [{ name: 'decoding', test: DECODING }] },
        },
      },
    },
  },
  preload: {
    build: {
      externalizeDeps: false,
      rolldownOptions: {
        input: 'electron/shell/preload.ts',
        // A sandboxed preload script cannot be an ES module.
        output: { format: 'cjs', entryFileNames: 'preload.cjs' },
      },
    },
  },
  renderer: {
    root: 'renderer',
    worker: { format: 'es' },
    build: { minify: true, chunkSizeWarningLimit: 2000, rolldownOptions: { input: resolve('renderer/index.html') } },
  },
});
