import { join } from 'node:path';
import { PACKAGE_FOLDER } from '../../base/package.ts';
import { CACHE_FOLDER, writeCacheFile } from '../files/cache-folder.ts';
import { readIfPossible } from '../files/read.ts';

// meta.yaml points to a copy of the schema in the cache folder. That path is the same on every machine, however gen
// was installed.

const SCHEMA_NAME = 'meta.schema.json';

/** The comment that makes an editor check a `meta.yaml`. */
export const SCHEMA_COMMENT = `# yaml-language-server: $schema=${CACHE_FOLDER}/${SCHEMA_NAME}`;

/** Makes that copy, or updates it, if a site's `meta.yaml` has the comment. */
export function copySchemaFor(site: string, metaText: string): void {
  const schema = metaText.includes(SCHEMA_COMMENT) ? readIfPossible(join(PACKAGE_FOLDER, SCHEMA_NAME)) : null;
  if (schema && !readIfPossible(join(site, CACHE_FOLDER, SCHEMA_NAME))?.equals(schema))
    writeCacheFile(site, SCHEMA_NAME, schema);
}
