/** What carries the sensors. It decides which errors can exist, and how large they can be. */
export const PLATFORMS = ['car', 'boat', 'plane', 'multirotor', 'walker'] as const;
export type PlatformKind = (typeof PLATFORMS)[number];
