by: By
latest: Latest
readOn: Read on
seriesPart: Part {number} of {total}
stories: { one: "{count} story", other: "{count} stories" }
readingTime: { one: One minute, other: "{count} minutes" }
