title: Contour
description: Walks, weather and the maps that get you home.
language: en
# url: https://example.com    # link previews and feeds need this
menu:
  - { title: Sections, url: /categories/ }
  - { title: Series, url: /reading-a-map/ }
  - { title: Authors, url: /authors/ }
  - { title: About, url: /about/ }

gen:
  newPosts: stories # the folder for new posts from "gen create"
  images: { location: remove } # publishes photos without their GPS position
