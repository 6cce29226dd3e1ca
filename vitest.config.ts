import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    maxWorkers: 2,
    tags: [
      {
        name: 'slow',
        description:
          "Takes many steps, waits for Chrome's own timers, or repeats a test in a second build. `test:slow` runs it.",
      },
    ],
    projects: [
      { test: { name: 'soak', include: ['test/soak/*.test.js'], testTimeout: 1_800_000 } },
      { test: { name: 'unit', include: ['test/unit/**/*.test.js'], isolate: false, testTimeout: 60_000 } },
      {
        test: {
          name: 'browser',
          include: ['test/browser/**/*.test.js'],
          globalSetup: 'test/support/global-setup.js',
          testTimeout: 120_000,
          hookTimeout: 120_000,
          expect: { poll: { timeout: Number(process.env.PATIENCE_MS ?? 30_000), interval: 100 } },
        },
      },
    ],
  },
});
