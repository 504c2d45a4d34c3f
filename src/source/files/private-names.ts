import { fileNameOf } from '../../base/locations.ts';

const SECRET =
  /^(?:id_(?:rsa|dsa|ecdsa|ed25519)(?!.*\.pub$).*|.*_(?:rsa|ed25519)|deploy_key|kubeconfig|wp-config\.php|env\.(?:local|prod\w*)|credentials(?:\.csv)?|htpasswd|secrets?\.(?:txt|ini|conf|properties))$|\.(?:pem|key|p8|p12|pfx|jks|keystore|ppk|kdbx?|ovpn|env|env\.(?:local|prod\w*|dev\w*|staging)|tfstate(?:\.[\w.]+)?|tfvars)$/i;
const DATABASE =
  /\.(?:(?:sqlite3?|db3?)(?:-wal|-shm|-journal)?|duckdb|mdb|accdb|rdb|(?:sql|dump)(?:\.(?:gz|bz2|xz|zst))?)$/i;
const TOOL_FILE =
  /^(?:(?:Gem|Rake|Make|Docker|Container|Pip|Proc|Vagrant|Brew|Just|just)file|go\.(?:mod|sum)|requirements\.txt|config\.ru|\w+conf\.py|(?:gulp|Grunt)file\.[cm]?js)$|\.(?:lockb?|gemspec|pyc|Rproj)$|\.(?:config|gen|11ty|11tydata)\.[cm]?[jt]s$/;
const TEMPLATE =
  /\.(?:njk|nunjucks|liquid|hbs|handlebars|mustache|ejs|erb|pug|jade|haml|slim|twig|jinja2?|j2|tmpl|gohtml|tera|webc|astro|vto)$/i;
const TOOL_FOLDER =
  /(?:^|\/)(?:_layouts|_includes|_site|_sass|_plugins|_build|_book|_freeze|__pycache__|site-packages|vendor\/bundle)\//;

/** Why a path is withheld because of its folder, or null. */
export function toolFolderReason(path: string): string | null {
  return TOOL_FOLDER.test(path) ? 'it is in a folder that belongs to another tool' : null;
}

/** Why a file is withheld because of its name, or null. A link from a published page overrides this. */
export function privateNameReason(path: string): string | null {
  const name = fileNameOf(path);
  if (SECRET.test(name)) return 'it looks like a key or a secret';
  if (DATABASE.test(name)) return 'it looks like a database';
  if (TOOL_FILE.test(name)) return 'it belongs to another tool';
  return TEMPLATE.test(name) ? 'it is a template for another tool' : toolFolderReason(path);
}

const DRAFT_FOLDER = /(?:^|\/)(?:draft|drafts|_drafts)\//i;

/** Whether a path is inside `draft/`, `drafts/` or `_drafts/`. */
export function isInDraftFolder(path: string): boolean {
  return DRAFT_FOLDER.test(path);
}
