import { defineConfig } from 'vitest/config'

export default defineConfig({
  test: {
    include: ['{src,background,providers,ui,sandbox,scripts}/**/*.test.ts'],
    setupFiles: ['scripts/testing/setup.ts'],
    // Generous, so that a busy machine does not fail a correct test.
    testTimeout: 90_000,
    hookTimeout: 120_000,
  },
})
