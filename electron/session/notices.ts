import type { Notice } from '../../shared/contract/session.ts';

const MOST_NOTICES = 20;

/** What the user must be told even if no window is open at the time. */
export class Notices {
  list: Notice[] = [];
  private count = 0;

  add(kind: Notice['kind'], message: string, recordingId: string | null = null): void {
    if (this.list.some((notice) => notice.message === message)) return;
    this.list = [...this.list, { id: ++this.count, kind, message, recordingId }].slice(-MOST_NOTICES);
  }

  dismiss(id: number): void {
    this.list = this.list.filter((notice) => notice.id !== id);
  }
}
