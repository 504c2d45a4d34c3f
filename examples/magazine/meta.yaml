# Defaults. The site's own meta.yaml wins.
accent: "#b4451f"
icon: /icon.svg
menu:
  - { title: Sections, url: /categories/ }
  - { title: Authors, url: /authors/ }

gen:
  taxonomies: [authors, categories]
  pageSize: 10
