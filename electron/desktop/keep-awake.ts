import { type ChildProcess, spawn } from 'node:child_process';

/** ES_CONTINUOUS | ES_SYSTEM_REQUIRED, for as long as the thread lives. */
const WINDOWS_SCRIPT = [
  `$k = Add-Type -Name K -PassThru -MemberDefinition '[DllImport("kernel32")] public static extern uint SetThreadExecutionState(uint f);'`,
  'if ($k::SetThreadExecutionState(2147483649) -eq 0) { exit 1 }',
  '[void][Console]::In.ReadToEnd()',
].join('; ');

/** Each holds its block until its standard input closes, so that none outlives even a killed recorder. */
const BLOCKERS: Partial<Record<NodeJS.Platform, string[]>> = {
  linux: [
    'systemd-inhibit',
    '--what=idle:sleep:handle-lid-switch',
    '--who=Azimuth Workstation',
    '--why=Recording a drive',
    'cat',
  ],
  darwin: ['caffeinate', '-i', '-s', 'cat'],
  win32: ['powershell', '-NoProfile', '-EncodedCommand', Buffer.from(WINDOWS_SCRIPT, 'utf16le').toString('base64')],
};

/** Gives the switch that blocks sleep without Electron. `say` is told if the system will not. */
export function sleepBlocker(say: (message: string) => void): (awake: boolean) => void {
  let holder: ChildProcess | undefined;
  return (awake) => {
    holder?.stdin?.destroy();
    holder = undefined;
    const [program, ...args] = BLOCKERS[process.platform] ?? [];
    if (!awake || !program) return;
    const child = spawn(program, args, { stdio: ['pipe', 'ignore', 'ignore'], windowsHide: true });
    const failed = (): void => {
      if (holder !== child) return;
      holder = undefined;
      say(`Sleep cannot be blocked with ${program}. On a laptop, turn it off in the power settings.`);
    };
    // Ctrl+C reaches it too, and is no failure.
    child.on('error', failed).on('exit', (_code, signal) => signal || failed());
    child.stdin.on('error', () => {});
    child.unref();
    holder = child;
  };
}
