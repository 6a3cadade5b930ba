// Node's own compile cache holds a file as it is before it runs, so each function is compiled anew at every start.
// This one holds what had been compiled by the end, which takes a tenth off a short command.
const { readFileSync, renameSync, writeFileSync } = require('node:fs');
const { enableCompileCache, getCompileCacheDir } = require('node:module');
const { basename, join } = require('node:path');
const { cachedDataVersionTag } = require('node:v8');
const { Script } = require('node:vm');

/** The cache is only a help, and may be missing or read-only. */
function ifPossible(action) {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** Runs a CommonJS bundle whose files are named by their content. They take `standIn` for their own path. */
exports.runCached = (folder, entry, standIn) => {
  enableCompileCache();
  const cacheFolder = getCompileCacheDir();
  const versionTag = cachedDataVersionTag();
  const loaded = new Map();
  let missed = false;

  const load = (name) => {
    if (loaded.has(name)) return loaded.get(name).module.exports;
    const filename = join(folder, name);
    const cachedData = cacheFolder && ifPossible(() => readFileSync(join(cacheFolder, name)));
    const source = `(function (exports, require, module, __filename) {${readFileSync(filename, 'utf8')}\n})`;
    const script = new Script(source, { filename, cachedData });
    missed ||= !cachedData || script.cachedDataRejected;
    const module = { exports: {} };
    loaded.set(name, { module, script });
    const requireOwn = (id) => (id.startsWith('./') ? load(basename(id)) : require(id));
    script.runInThisContext()(module.exports, requireOwn, module, standIn);
    return module.exports;
  };

  // A command that needs a new file also calls new functions in the others. One that set a V8 flag has the wrong tag.
  process.on('exit', () => {
    if (!missed || !cacheFolder || cachedDataVersionTag() !== versionTag) return;
    ifPossible(() => {
      const partial = join(cacheFolder, `${process.pid}.partial`);
      for (const [name, { script }] of loaded) {
        // V8 trusts the bytes, so a power cut must not leave half of them.
        writeFileSync(partial, script.createCachedData(), { flush: true });
        renameSync(partial, join(cacheFolder, name));
      }
    });
  });
  load(entry);
};
