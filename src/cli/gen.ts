#!/usr/bin/env node
import { join } from 'node:path';
import { requireWithBytecode } from '../base/bytecode.ts';
import { PACKAGE_FOLDER } from '../base/package.ts';

// These commands read no site, so they load a smaller bundle without the generator.
const isLight = ['create', 'c', 'init', 'i', '--version', '-v'].includes(process.argv[2] ?? '');

// The CLI is a separate bundle, since the entry file itself cannot use cached bytecode.
requireWithBytecode(join(PACKAGE_FOLDER, 'lib', isLight ? 'start-light.cjs' : 'start.cjs'));
