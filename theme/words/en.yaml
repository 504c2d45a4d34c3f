archive: Archive
backlinks: Linked from
breadcrumbs: Breadcrumbs
children: In this topic
contents: Contents
details: Details
draft: Draft
feed: Feed
future: Future
graph: Graph
home: Home
menu: Menu
minutes: min read
more: more
morePages: more pages
newer: Newer
next: Next
noResults: Nothing found.
notFound: Page not found
notFoundLink: Go to the home page
notFoundText: There is no page at this address.
older: Older
pages: Pages
parents: Part of
previous: Previous
recent: Recent posts
related: Related
search: Search
site: Site
skip: Skip to content
tags: Tags
toc: On this page
updated: Updated
blog: Blog
notes: Notes
authors: Authors
categories: Categories
copied: Copied
copy: Copy
edit: Edit this page
nearby: Around this page
part: Part {number} of {total}
pageCount:
  one: "{count} page"
  other: "{count} pages"
postCount:
  one: "{count} post"
  other: "{count} posts"
scheme: Switch between light and dark
trails: Ways to this page
