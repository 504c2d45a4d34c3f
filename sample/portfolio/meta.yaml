title: Tideline
description: Parks, paths and gardens that make room for water.
language: en
# url: https://example.com    # social cards need this
email: studio@example.com

gen:
  languages:
    en: {}
    de:
      description: Parks, Wege und Gärten, die dem Wasser Raum geben.
  newPosts: journal # the folder for new posts from "gen create"
  dataFiles: ["**/*.csv"] # the spreadsheets are not published
  images: { location: remove } # publishes photos without their GPS position
