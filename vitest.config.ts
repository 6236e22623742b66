import { resolve } from 'node:path';
import { defineConfig } from 'vitest/config';
import { LLVMPIPE, swiftShader } from './test/support/drivers.js';

const SLOW = 'test/**/*.slow.test.ts';
const common = {
  testTimeout: 120_000,
  hookTimeout: 120_000,
  setupFiles: ['test/support/seed.ts'],
  // Tests get the built modules, straight from Node. Through Vite every imported name is a getter, and a search is ten times as slow.
  alias: [{ find: /^(?:\.\.\/)+src\/(?!web\/|cli\/)(.*)$/, replacement: `${resolve('dist')}/$1` }],
  server: { deps: { external: [/\/dist\//] } },
};

export default defineConfig({
  test: {
    maxWorkers: 2,
    globalSetup: ['test/support/build.ts'],
    projects: [
      {
        test: {
          ...common,
          name: 'core',
          include: ['test/**/*.test.ts'],
          exclude: ['test/system/**', 'test/data/**', SLOW],
          env: swiftShader(),
        },
      },
      { test: { ...common, name: 'llvmpipe', include: ['test/gpu/**/*.test.ts'], env: LLVMPIPE } },
      { test: { ...common, name: 'system', include: ['test/system/*.test.ts', SLOW], env: swiftShader() } },
      { test: { ...common, name: 'data', include: ['test/data/*.test.ts'], env: swiftShader() } },
    ],
  },
});
