import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.js'],
    setupFiles: ['test/support/setup.js'],
    // Many tests wait for a process or a server, so every core gets a worker, and one more fills the gaps.
    maxWorkers: availableParallelism() + 1,
    // These only end a hang. No test asserts a time.
    testTimeout: 120_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 20_000, interval: 25 } },
    // Node itself must import a site's scripts, and the compiled library, as it does for users.
    server: { deps: { external: [/gen-test-/, /[\\/]lib[\\/]index\.js/] } },
  },
});
