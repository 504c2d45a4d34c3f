#!/usr/bin/env node
import { join } from 'node:path';
import { requireWithBytecode } from '../source/code-cache.ts';
import { PACKAGE_FOLDER } from '../source/package.ts';

// The command itself is a bundle of its own, since only a file that is loaded from here can use stored bytecode.
requireWithBytecode(join(PACKAGE_FOLDER, 'lib', 'start.cjs'));
