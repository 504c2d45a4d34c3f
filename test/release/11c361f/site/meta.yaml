title: Orchard book
description: Apples, pears & cider.
url: https://example.com/orchard/
author: The growers
language: en
logo: /logo.svg
editUrl: https://example.com/edit/docs/
menu:
  - { title: Diary, url: /diary/ }
  - { title: Handbook, url: /manual/ }
words: { edit: Correct this page, note: Remember, harvest: Picking time }
shop: { url: "https://example.com/shop" }

gen:
  languages:
    en: {}
    de:
      title: Obstbuch
      languageName: Deutsch (DE)
      gen: { permalinks: "/:year/:slug/", timezone: Europe/Berlin }
  taxonomies: [authors, categories, tags]
  permalinks:
    diary: /:dir/:year/:slug/
    diary/press: /:categories/:name.html
    tags: /topic/:slug.html
  urls:
    handbook: /manual/
    extra/humans.txt: /humans.txt
    tags/frost: /topic/cold.html
    archive: /years/
  redirects:
    /cutting/: handbook/pruning.md#winter
    /forum/: https://example.org/forum
    /diary/rss.xml: diary
    /prices.txt: /files/prices.txt
    /feed/: /feed.xml
    /guide/*: /manual/*
    /categories/*/index.xml: /categories/*/
  static: { public: /, vendor/lists: /files/, sketches: false }
  order: [handbook/planting.md, handbook/pruning.md, diary]
  ignore: [scratch]
  gitignore: true
  newPosts: diary/:year/:month
  markdown: { inlineTags: true, escapes: true }
  macros: { kg: "\\mathrm{kg}" }
  images: { widths: [200, 400], format: webp, quality: 60 }
