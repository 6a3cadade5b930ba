/** SIGHUP is what a closed terminal or a lost SSH connection sends, and SIGBREAK is Ctrl+Break on Windows. */
const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGBREAK'] as const;
const PARENT_CHECK_MS = 250;

/**
 * Calls `stop` whenever this process is asked to end. The handlers stay, so that a second signal cannot cut the
 * closing of a recording short. `script` is the word by which npm or npx would have started this very process.
 */
export function onStopRequest(script: string, stop: (signal: NodeJS.Signals) => void): void {
  for (const signal of STOP_SIGNALS) process.on(signal, () => stop(signal));
  if (!process.env.npm_lifecycle_script?.includes(script)) return;
  // npm passes a signal only to the shell in between, which dies of it and leaves this process to a new parent.
  const parent = process.ppid;
  const watch = setInterval(() => {
    if (process.ppid === parent) return;
    clearInterval(watch);
    stop('SIGTERM');
  }, PARENT_CHECK_MS).unref();
}
