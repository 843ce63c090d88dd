import { defineConfig } from 'vitest/config';
import { summaryReporter } from '../support/summary-reporter.ts';

export default defineConfig({
  test: {
    include: ['tests/package/*.test.ts'],
    reporters: ['default', summaryReporter],
    // An install from git fetches every build tool.
    testTimeout: 900_000,
    hookTimeout: 900_000,
  },
});
