archive: Archive
authors: Authors
backlinks: Linked from
blog: Blog
breadcrumbs: Breadcrumbs
categories: Categories
children: In this topic
contents: Contents
copied: Copied
copy: Copy
details: Details
draft: Draft
edit: Edit this page
feed: Feed
future: Future
graph: Graph
home: Home
language: Language
menu: Menu
minutes: min read
more: more
morePages: more pages
nearby: Around this page
newer: Newer
next: Next
noResults: Nothing found.
notFound: Page not found
notFoundLink: Go to the home page
notFoundText: There is no page at this address.
notes: Notes
older: Older
pages: Pages
parents: Part of
part: Part {number} of {total}
previous: Previous
print: Print this section
recent: Recent posts
related: Related
scheme: Switch between light and dark
search: Search
series: Series
site: Site
skip: Skip to content
tags: Tags
toc: On this page
trails: Ways to this page
updated: Updated
pageCount:
  one: "{count} page"
  other: "{count} pages"
postCount:
  one: "{count} post"
  other: "{count} posts"
callouts:
  note: Note
  tip: Tip
  important: Important
  warning: Warning
  caution: Caution
  info: Info
  danger: Danger
  example: Example
  question: Question
  quote: Quote
  abstract: Abstract
  success: Success
  failure: Failure
  bug: Bug
  todo: Todo
  hint: Hint
  attention: Attention
  summary: Summary
  error: Error
