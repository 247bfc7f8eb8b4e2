import { defineConfig } from 'vitest/config'

export default defineConfig({
  test: {
    include: ['src/**/*.test.ts', 'test/**/*.test.ts'],
    setupFiles: ['test/setup.ts'],
    maxWorkers: '100%',
    // Only a guard against a hang: no test is judged by its speed.
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
})
