/** The names that make a call a callout of that kind. */
export const CALLOUT_KINDS: ReadonlySet<string> = new Set(
  `note tip important warning caution info danger error attention abstract summary tldr todo success check done question
  help faq failure fail missing bug example quote cite seealso`.split(/\s+/),
);
