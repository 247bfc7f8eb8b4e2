import js from '@eslint/js'
import reactHooks from 'eslint-plugin-react-hooks'
import { defineConfig } from 'eslint/config'
import globals from 'globals'
import { builtinModules } from 'node:module'
import tseslint from 'typescript-eslint'

const TESTS = ['**/*.test.ts', 'e2e/**', 'test/**']

const layers = (...names) => ({
  regex: `^\\.\\.?/(.*/)?(${names.join('|')})(/|$)`,
  message: 'Imports point one way: see docs/architecture.md.',
})
const bridgeTypesOnly = [
  { ...layers('preload'), allowTypeImports: true },
  { regex: '/preload/(?!bridge$)', message: "Only the bridge's types may be imported." },
]
const node = {
  regex: `^(node:.*|better-sqlite3|${builtinModules.join('|')})$`,
  message: 'This layer runs without Node.',
}
const electron = { regex: '^electron(/|$)', message: 'This layer runs without Electron.' }
const sqlite = {
  regex: '^better-sqlite3$',
  allowTypeImports: true,
  message: 'Use openSqlite, which picks the binary that this runtime can load.',
}
const interfaceLibraries = {
  regex: '^(react|react-dom|uplot|zustand)(/|$)',
  message: 'Only the renderer draws.',
}

const FORBIDDEN_IMPORTS = {
  core: [
    layers('library', 'setup', 'main', 'cli', 'preload', 'renderer'),
    node,
    electron,
    interfaceLibraries,
  ],
  library: [
    layers('setup', 'main', 'cli', 'preload', 'renderer'),
    electron,
    interfaceLibraries,
    sqlite,
  ],
  setup: [layers('main', 'cli', 'preload', 'renderer'), electron, interfaceLibraries],
  cli: [layers('main', 'preload', 'renderer'), electron, interfaceLibraries, sqlite],
  main: [layers('setup', 'cli', 'renderer'), sqlite, ...bridgeTypesOnly, interfaceLibraries],
  preload: [layers('library', 'setup', 'main', 'cli', 'renderer'), node, interfaceLibraries],
  renderer: [layers('library', 'setup', 'main', 'cli'), ...bridgeTypesOnly, node, electron],
}

export default defineConfig(
  { ignores: ['out', 'dist', 'test-results'] },
  js.configs.recommended,
  { files: ['**/*.{js,mjs,cjs}'], languageOptions: { globals: globals.node } },
  { files: TESTS, ignores: ['**/*.cjs'], extends: [tseslint.configs.recommended] },
  {
    files: ['**/*.{ts,tsx}'],
    ignores: TESTS,
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: {
      parserOptions: {
        project: ['tsconfig.node.json', 'tsconfig.web.json'],
        tsconfigRootDir: import.meta.dirname,
      },
    },
    rules: {
      eqeqeq: 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-non-null-assertion': 'error',
      '@typescript-eslint/switch-exhaustiveness-check': 'error',
    },
  },
  { files: ['src/renderer/**/*.{ts,tsx}'], extends: [reactHooks.configs.flat.recommended] },
  Object.entries(FORBIDDEN_IMPORTS).map(([layer, patterns]) => ({
    files: [`src/${layer}/**/*.{ts,tsx}`],
    ignores: TESTS,
    rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] },
  })),
)
