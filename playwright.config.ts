import { defineConfig } from '@playwright/test'

export default defineConfig({
  testDir: 'e2e',
  fullyParallel: true,
  forbidOnly: true,
  workers: 2,
  reporter: 'list',
  // Generous, so that a busy machine does not fail a correct test.
  timeout: 240_000,
  expect: { timeout: 45_000 },
  use: { actionTimeout: 45_000 },
})
