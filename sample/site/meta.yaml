title: My site
description: Notes, posts and whatever comes next.
language: en
# url: https://example.com    # gives a sitemap, and absolute links in the feed
# author: Your name
# accent: "#2457c5"

gen:
  newPosts: blog # where "gen create" writes
  search: true
  images: { location: remove } # publishes photos without their GPS position
