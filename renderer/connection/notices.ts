import { signal } from '@preact/signals';

export type Tone = 'idle' | 'info' | 'good' | 'warning' | 'error';

export interface Notice {
  text: string;
  tone: Tone;
  action?: { label: string; run(): unknown };
}

const MOST_NOTICES = 3;
const GOOD_NEWS_MS = 5000;
const OFFER_MS = 15_000;

export const notices = signal<Notice[]>([]);

/** Warnings and errors stay until they are dismissed: the user may have been watching the road. */
export function notify(text: string, tone: Tone = 'info', action?: Notice['action']): void {
  const notice = { text, tone, action };
  notices.value = [...notices.peek().filter((shown) => shown.text !== text), notice].slice(-MOST_NOTICES);
  if (tone !== 'warning' && tone !== 'error') setTimeout(() => dismiss(notice), action ? OFFER_MS : GOOD_NEWS_MS);
}

export function dismiss(notice: Notice): void {
  notices.value = notices.peek().filter((shown) => shown !== notice);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Runs what the user asked for. If it fails, shows why and gives undefined. */
export async function attempt<Result>(action: () => Promise<Result> | Result): Promise<Result | undefined> {
  try {
    return await action();
  } catch (error) {
    notify(messageOf(error), 'error');
    return undefined;
  }
}
