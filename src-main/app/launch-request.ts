/** What the command line asks of the app. Its choices hold until the user changes that setting. */
export interface LaunchRequest {
  files: string[];
  example: boolean;
  overrides: { clockDir?: string; ephemeris?: string; catalogue?: string; cores?: number };
}

/** The request travels in the environment, where Chromium's own flags cannot get mixed up in it. */
export const LAUNCH_VARIABLE = 'GLITCHSCOPE_LAUNCH';

export function launchRequest(): LaunchRequest {
  return {
    files: [],
    example: false,
    overrides: {},
    ...JSON.parse(process.env[LAUNCH_VARIABLE] ?? '{}'),
  };
}
