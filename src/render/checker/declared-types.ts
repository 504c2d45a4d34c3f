import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { lazy } from '../../base/collections.ts';
import { PACKAGE_FOLDER } from '../../base/package.ts';
import type { Node } from '../../tree/node.ts';
import type { CombinedPage } from '../combine.ts';
import type { ImageView } from '../helpers/images.ts';
import type { ListPage } from '../helpers/layout.ts';
import type { CallValues } from '../print.ts';
import type { Paging } from '../render-state.ts';
import type { FieldTypes } from './value-types.ts';

/** The objects that gen gives to templates. `npm run compile` reads their fields, and those of all that they contain. */
export interface DeclaredRecords {
  Node: Node;
  Paging: Paging;
  ListPage: ListPage;
  CombinedPage: CombinedPage;
  ImageView: ImageView;
  CallValues: CallValues;
}

const declarations = lazy(
  (): Record<string, FieldTypes> =>
    JSON.parse(readFileSync(join(PACKAGE_FOLDER, 'lib', 'template-types.json'), 'utf8')),
);

/** The fields of a class or interface, as its TypeScript declaration has them. */
export function declaredFieldsOf(name: string): FieldTypes {
  return declarations()[name] ?? {};
}

/** Whether any of those types has a field of this name. */
export function isDeclaredField(name: string): boolean {
  return Object.values(declarations()).some((fields) => Object.hasOwn(fields, name));
}
