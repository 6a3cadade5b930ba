/** Raise it when the shape of anything that is kept here changes. */
const PREFIX = 'azimuth.2.';

/** Keeps running totals across a reload of the window. `owner` says what they are totals of. */
export function saveCheckpoint(name: string, owner: string, value: unknown): void {
  try {
    localStorage.setItem(PREFIX + name, JSON.stringify({ owner, value }));
  } catch {
    // Without storage a reload starts from the main process's history, and the recording is not affected.
  }
}

export function loadCheckpoint<Value>(name: string, owner: string): Value | null {
  try {
    const saved = JSON.parse(localStorage.getItem(PREFIX + name) ?? 'null');
    return saved?.owner === owner ? saved.value : null;
  } catch {
    return null;
  }
}
