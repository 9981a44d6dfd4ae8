import { defineConfig } from 'vitest/config';

const setupFiles = ['test/support/setup.ts'];
const APART = ['slow', 'install', 'peers'];

export default defineConfig({
  test: {
    // By default one core is left idle, which is half of a small machine.
    maxWorkers: '100%',
    // No test changes shared state, and code that is loaded once stays compiled.
    isolate: false,
    projects: [
      {
        test: {
          name: 'product',
          setupFiles,
          include: ['test/**/*.test.ts'],
          exclude: APART.map((name) => `test/${name}/**`),
          testTimeout: 120_000,
        },
      },
      ...APART.map((name) => ({
        test: { name, setupFiles, include: [`test/${name}/**/*.test.ts`], testTimeout: 600_000 },
      })),
    ],
  },
});
