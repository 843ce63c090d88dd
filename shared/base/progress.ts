export interface Progress {
  stage: string;
  /** How much of this stage is done, from 0 to 1. */
  fraction: number;
}

export type OnProgress = (progress: Progress) => void;

export const ignoreProgress: OnProgress = () => {};
