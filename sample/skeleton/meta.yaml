title: My site
language: en
# url: https://example.com    # gives a sitemap, and absolute links in the feed

gen:
  newPosts: . # where "gen create" writes
  images: { location: remove } # publishes photos without their GPS position
