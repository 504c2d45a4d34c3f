title: gen
description: A static site generator. Markdown becomes a tree and a graph, and three templates walk them like the DOM.
language: en

gen:
  content: docs
  search: true
  graph: true
