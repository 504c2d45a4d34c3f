// Every problem has one of these codes. They are public: docs/reference/problems.md describes each.

/** Problems that are always errors. The option `problems` cannot lower them. */
export const ERROR_CODES = [
  ...(['already-exists', 'content-loop', 'damaged-image', 'editor-failed', 'file-changed', 'git-failed'] as const),
  ...(['import-failed', 'internal-error', 'invalid-argument', 'invalid-data', 'listen-failed', 'no-pages'] as const),
  ...(['move-refused', 'output-folder', 'read-failed', 'script-error', 'template-error', 'write-failed'] as const),
] as const;

/** Problems about what becomes public. They are printed after other warnings and hints, where they are noticed. */
export const PRIVACY_CODES = [
  ...(['git-ignored', 'gps-position', 'linked-private-file', 'maybe-private', 'misplaced-setting'] as const),
  ...(['needs-import', 'skipped-script', 'unclear-draft', 'unclosed-comment', 'unmatched-ignore'] as const),
  ...(['newly-public', 'public-data', 'unreadable-front-matter'] as const),
] as const;

const OTHER_CODES = [
  ...(['asset-conflict', 'asset-error', 'broken-anchor', 'broken-include', 'broken-link', 'broken-parent'] as const),
  ...(['broken-redirect', 'call-in-title', 'damaged-manifest', 'deep-nesting'] as const),
  ...([
    'duplicate-key',
    'duplicate-source',
    'duplicate-translation',
    'embed-limit',
    'empty-import',
    'future-directory',
  ] as const),
  ...(['future-error', 'html-entity', 'import-skipped', 'invalid-call', 'invalid-date', 'invalid-diagram'] as const),
  ...(['invalid-encoding', 'invalid-math', 'invalid-option', 'invalid-output', 'invalid-url'] as const),
  ...(['invalid-value', 'lfs-pointer', 'local-path', 'lost-content', 'lost-url', 'misplaced-robots'] as const),
  ...(['missing-asset', 'missing-cover', 'missing-image', 'missing-package', 'missing-site-url'] as const),
  ...(['missing-ui-string', 'new-post-folder', 'outside-content', 'oversized-image', 'printed-object'] as const),
  ...(['redirect-conflict', 'replaced-page', 'search-failed', 'shadowed-helper', 'skipped-file'] as const),
  ...(['suspicious-selector', 'unclosed-syntax', 'undeclared-language', 'unknown-component'] as const),
  ...([
    'unknown-key',
    'unknown-layout',
    'unknown-option',
    'unknown-page',
    'unknown-property',
    'unmatched-option',
  ] as const),
  ...(['unportable-name', 'unquoted-value', 'untranslated-parent', 'unused-file', 'url-conflict'] as const),
  ...(['invalid-helper-call', 'misspelled-key', 'unknown-argument', 'unknown-helper', 'unknown-partial'] as const),
  ...(['missing-font', 'missing-glyph', 'no-git-dates', 'shallow-clone', 'unknown-output'] as const),
  ...(['not-in-nav', 'sass-warning', 'unread-syntax', 'unsupported-image', 'watch-failed'] as const),
] as const;

/** The code of a problem that can be a warning or a hint. */
export type WarningCode = (typeof PRIVACY_CODES | typeof OTHER_CODES)[number];

/** The kind of a problem, such as `broken-link`. */
export type ProblemCode = WarningCode | (typeof ERROR_CODES)[number];

/** Every code. */
export const PROBLEM_CODES: readonly ProblemCode[] = [...ERROR_CODES, ...PRIVACY_CODES, ...OTHER_CODES];
