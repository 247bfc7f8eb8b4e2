import { defineConfig } from 'vitest/config'

/** These replace a module, and so need a process of their own. */
const MOCKING = [
  'src/cli/commands/install.test.ts',
  'src/library/models/models.test.ts',
  'src/setup/ffmpeg.test.ts',
  'test/limits.test.ts',
]

export default defineConfig({
  test: {
    setupFiles: ['test/setup.ts'],
    maxWorkers: '100%',
    restoreMocks: true,
    unstubEnvs: true,
    // Only a guard against a hang: no test is judged by its speed.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    projects: [
      { extends: true, test: { name: 'apart', include: MOCKING } },
      {
        extends: true,
        test: {
          name: 'together',
          include: ['src/**/*.test.ts', 'test/**/*.test.ts'],
          exclude: MOCKING,
          isolate: false,
        },
      },
    ],
  },
})
