title: My site
description: Notes, posts and whatever comes next.
language: en
# url: https://example.com    # needed for a sitemap, and for absolute links in the feed
# author: Your name
# accent: "#2457c5"

gen:
  newPosts: blog # the folder for new posts from "gen create"
  search: true
  images: { location: remove } # publishes photos without their GPS position
