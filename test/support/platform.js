import { test } from 'vitest';

export const IS_WINDOWS = process.platform === 'win32';

/** For a test that needs signals, a shell, pipes, file modes or links to files. Windows has none, or only with privileges. */
export const onPosix = test.skipIf(IS_WINDOWS);
