title: My site
language: en
# url: https://example.com    # needed for a sitemap, and for absolute links in the feed

gen:
  newPosts: . # the folder for new posts from "gen create"
  images: { location: remove } # publishes photos without their GPS position
