title: Harbour log
description: Tides, boats & weather.
url: https://example.com/log/
author: The crew
language: en
accent: "#0a7d55"
links:
  - { title: Source, url: "https://example.com/source" }
footer: Kept by *the crew*.
icon: /icon.svg
image: /icon.svg
dateFormat: yyyy-MM-dd
words: { next: Onward, tags: Topics }
berths: [north, south]

gen:
  permalinks: /:dir/:year/:slug/
  timezone: Europe/Berlin
  ignore: [scratch, "**/*.psd"]
  pageSize: 2
