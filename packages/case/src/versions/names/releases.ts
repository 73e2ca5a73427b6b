/** The releases before 6.9.1 that were the last to have some name, oldest first. */
export const EARLIER_RELEASES = [
  ...['5.5', '6.0', '6.1', '6.2', '6.3', '6.4', '6.5', '6.6'],
  ...['6.7.0', '6.7.1', '6.7.3', '6.7.4', '6.7.5', '6.7.6', '6.7.7', '6.7.8', '6.7.9', '6.8', '6.9.0'],
] as const;

export type EarlierRelease = (typeof EARLIER_RELEASES)[number];

/** The last release that had a name. 'between' is for one that tells nothing of a file's age, such as one that no release had. */
export type Release = EarlierRelease | 'between' | 'later';

const PHRASES: Partial<Record<Release, string>> = { '5.5': 'FDS 5', between: 'another version of FDS', later: 'FDS 6.10 or later' };

export const describeRelease = (release: Release): string => PHRASES[release] ?? `FDS ${release} or earlier`;
