import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.js'],
    setupFiles: ['test/support/setup.js'],
    // These only end a hang. No test asserts a time.
    testTimeout: 120_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 20_000, interval: 25 } },
    // Node itself must import a site's scripts, and the compiled library, as it does for users.
    server: { deps: { external: [/gen-test-/, /[\\/]lib[\\/]index\.js/] } },
  },
});
