import react from '@vitejs/plugin-react'
import { defineConfig } from 'electron-vite'

// The oldest runtime that must run the output: Electron 33, with Node.js 20 and Chromium 130.
const NODE = 'node20'
const CHROMIUM = 'chrome130'

const commonJs = {
  format: 'cjs',
  entryFileNames: '[name].cjs',
  chunkFileNames: '[name]-[hash].cjs',
} as const

// What is bundled takes its licence along.
const license = { fileName: 'licences.md' }

export default defineConfig({
  main: {
    build: {
      target: NODE,
      license,
      rolldownOptions: {
        input: {
          index: 'src/main/index.ts',
          worker: 'src/main/worker.ts',
          cli: 'src/cli/index.ts',
        },
        output: commonJs,
      },
    },
  },
  preload: { build: { target: NODE, rolldownOptions: { output: commonJs } } },
  renderer: {
    plugins: [react()],
    // The content security policy allows no data: addresses.
    build: { target: CHROMIUM, assetsInlineLimit: 0, license },
  },
})
