import { randomUUID } from 'node:crypto';
import { readdirSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { defineConfig } from 'electron-vite';
import { build, type Plugin } from 'vite';

const workers = ['electron', 'cli']
  .flatMap((folder) => readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((path) => join(folder, path)))
  .filter((path) => path.endsWith('-worker.ts'))
  .map((path) => [basename(path, '.ts'), path]);

/** What every command that reads a log needs. The choices' schema stays out, since it would bring zod along. */
const DECODING =
  /shared[\\/](gnss|math[\\/]series|model[\\/](?!drive-choices)|azimuth[\\/](?!filter)|decode[\\/](protocols|formats[\\/](rinex|rtklib))|drive[\\/](?!track-by))/;

// Inside an asar every file's time is that of loading, so the drive cache knows a build by this.
const define = { BUILD_ID: JSON.stringify(randomUUID()) };
// Each module that is loaded by itself costs about a millisecond at every start.
const BUNDLED = ['zod', 'commander'];
// V8 folds neither a `var` nor an imported constant into the code that it compiles.
const optimization = { inlineConst: { mode: 'all', pass: 3 } } as const;
const output = {
  topLevelVar: false,
  comments: false,
  codeSplitting: { groups: [{ name: 'decoding', test: DECODING }] },
};

/** The command once more, as the scripts that `bin/cached-scripts.js` runs. V8 cannot cache modules after they have run. */
const commandAsScripts: Plugin = {
  name: 'command-as-scripts',
  async closeBundle() {
    const names = { entryFileNames: 'entry.[hash].cjs', chunkFileNames: '[name]-[hash].cjs' };
    await build({
      configFile: false,
      logLevel: 'warn',
      define,
      ssr: { noExternal: BUNDLED },
      build: {
        ssr: 'cli/main.ts',
        target: 'node22',
        outDir: 'out/command',
        rolldownOptions: { optimization, output: { ...output, ...names, format: 'cjs', dynamicImportInCjs: false } },
      },
    });
  },
};

export default defineConfig({
  main: {
    define,
    plugins: [commandAsScripts],
    build: {
      externalizeDeps: { exclude: BUNDLED },
      rolldownOptions: {
        input: {
          cli: 'cli/main.ts',
          shell: 'electron/shell/main.ts',
          library: 'electron/library.ts',
          ...Object.fromEntries(workers),
        },
        preserveEntrySignatures: 'strict',
        optimization,
        // One flat folder, so that every module finds a worker beside itself, as it does in the source.
        output: { ...output, entryFileNames: '[name].js', chunkFileNames: '[name]-[hash].js' },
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
