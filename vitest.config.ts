import { builtinModules } from 'node:module'
import { defineConfig } from 'vitest/config'

export default defineConfig({
  test: {
    include: ['{src,background,providers,ui,sandbox,scripts,faults}/**/*.test.ts'],
    // The default leaves one core idle, which on a machine with two doubles the time.
    maxWorkers: '100%',
    // Files share a process and its loaded, warmed-up modules. A test must leave no global changed.
    isolate: false,
    restoreMocks: true,
    unstubGlobals: true,
    setupFiles: ['scripts/testing/setup.ts', 'sandbox/testing/cached-initdb.ts'],
    // No test file runs PGlite's WebAssembly for long enough to repay optimising it.
    execArgv: ['--liftoff-only'],
    // Each of these is up to a thousand modules, which every test file would load one by one.
    deps: {
      optimizer: {
        ssr: {
          enabled: true,
          include: ['ethers', 'viem', 'viem/accounts', 'viem/chains', 'viem/siwe', 'zod/mini'],
          // Some chains' SDKs bring packages with the names of Node's own modules.
          exclude: [...builtinModules],
        },
      },
    },
    // Generous, so that a busy machine does not fail a correct test.
    testTimeout: 90_000,
    hookTimeout: 120_000,
  },
})
