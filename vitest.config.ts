import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['tests/**/*.test.ts'],
    // Generous: these guard against a hang. Speed is measured by the benchmark alone.
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
