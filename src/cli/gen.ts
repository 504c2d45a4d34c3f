#!/usr/bin/env node
import { join } from 'node:path';
import { requireWithBytecode } from '../base/bytecode.ts';
import { PACKAGE_FOLDER } from '../base/package.ts';

// These read no site, and load a bundle that leaves the generator out.
const isLight = ['create', 'c', 'init', 'i', '--version', '-v'].includes(process.argv[2] ?? '');

// The command itself is a bundle of its own, since only a file that is loaded from here can use stored bytecode.
requireWithBytecode(join(PACKAGE_FOLDER, 'lib', isLight ? 'start-light.cjs' : 'start.cjs'));
