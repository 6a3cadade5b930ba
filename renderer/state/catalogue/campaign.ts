import { signal } from '@preact/signals';

/** The recordings that are ticked in the list. */
export const tickedIds = signal<string[]>([]);
/** Those that are shown as a campaign, the oldest first. Null shows the list. */
export const campaignIds = signal<string[] | null>(null);
/** Whether those are a drive before a correction and one after it. */
export const showsBeforeAfter = signal(false);
