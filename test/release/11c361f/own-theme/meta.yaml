shop: { label: Farm shop, url: "https://example.com/theme" }
gen:
  pageSize: 2
