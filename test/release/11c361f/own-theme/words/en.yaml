greeting: Welcome to {name}
harvest: Harvest
onlyEnglish: Not translated
trees: { one: "{count} tree", other: "{count} trees" }
