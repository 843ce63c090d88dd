import { defineConfig } from 'vitest/config';
import { OFFLINE } from './support/offline.ts';
import { summaryReporter } from './support/summary-reporter.ts';

// The core's tests that need no build, display or public data.
export default defineConfig({
  test: {
    include: [
      'tests/{base,connect,fit,protocol,simulate,time}/*.test.ts',
      'tests/analysis/notices.test.ts',
      'tests/detect/{one-walk,pins,retrials,scan,select,settle}.test.ts',
      'tests/formats/{catalogue,readers,sections,tim-rows}.test.ts',
      'tests/hmm/brute-force.test.ts',
      'tests/measure/{measure,posterior,spin-history}.test.ts',
      'tests/project/edits.test.ts',
      'tests/solution/{average,export}.test.ts',
      'tests/timing/{clock-files,conventions,derivatives}.test.ts',
    ],
    env: OFFLINE,
    reporters: ['dot', summaryReporter],
    // Loading and compiling the engine anew for each file would take longer than the tests.
    isolate: false,
    testTimeout: 60_000,
  },
});
