greeting: Willkommen im {name}
trees: { one: "{count} Baum", other: "{count} Bäume" }
