import { defineConfig } from 'vitest/config';
import { OFFLINE } from './tests/support/offline.ts';
import { summaryReporter } from './tests/support/summary-reporter.ts';

export default defineConfig({
  test: {
    include: ['tests/**/*.test.ts'],
    // These install and package the product: `npm run test:package`.
    exclude: ['tests/package/**'],
    env: OFFLINE,
    reporters: ['default', summaryReporter],
    // Generous: these guard against a hang. Speed is measured by the benchmark alone.
    testTimeout: 480_000,
    hookTimeout: 480_000,
  },
});
