import { defineConfig } from '@playwright/test'

export default defineConfig({
  testDir: 'e2e',
  // The windows share one screen, and the keyboard with it.
  workers: 1,
  // Only guards against a hang: no test is judged by its speed.
  timeout: 240_000,
  expect: { timeout: 60_000 },
  // Each starts the app, and all of them would take CI past its 15 minutes.
  grepInvert: process.env.STERTOR_THOROUGH ? [] : /@thorough/,
  forbidOnly: true,
  reporter: 'list',
})
