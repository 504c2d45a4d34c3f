import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Watcher } from '../../src/server/preview/watcher.ts';
import { tempFolder } from '../support/sites.js';

test.each([
  ['linux', true],
  ['win32', false],
  ['darwin', false],
])('on %s, whether a new folder makes the watcher subscribe again is %s', async (platform, wanted) => {
  const [folder, onChange] = [tempFolder(), vi.fn()];
  const watcher = new Watcher(onChange, () => true);
  onTestFinished(() => watcher.stop());
  await watcher.watch([folder], [], false);
  const pretended = vi.spyOn(process, 'platform', 'get').mockReturnValue(platform);
  onTestFinished(() => pretended.mockRestore());
  mkdirSync(join(folder, 'new'));
  await expect.poll(() => onChange).toHaveBeenCalled();
  expect(watcher.take()).toMatchObject({ needsRescan: true, needsResubscribing: wanted });
});
