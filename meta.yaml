title: gen
description: A static site generator that checks your templates and links.
language: en
markdownCopies: true

gen:
  content: docs
  search: true
  graph: true
  # The manual is built locally, so it has no public URL.
  problems: { missing-site-url: off }
  nav:
    - start.md
    - page: guides/index.md
      children: [guides/blog.md, guides/docs.md, guides/notebook.md]
    - page: writing/index.md
      children:
        - writing/content.md
        - writing/markdown.md
        - writing/syntax.md
        - writing/components.md
        - writing/navigation.md
        - writing/graph.md
        - writing/taxonomies.md
        - writing/private.md
        - writing/data.md
        - writing/languages.md
        - writing/moving-files.md
    - page: themes/index.md
      children:
        - themes/built-in.md
        - themes/tutorial.md
        - themes/templates.md
        - From other generators: themes/comparison.md
        - themes/inspector.md
        - themes/checking.md
        - themes/components.md
        - themes/assets.md
        - themes/pictures.md
        - themes/classes.md
        - themes/search.md
        - themes/outputs.md
        - Social cards: themes/page-outputs.md
        - themes/packages.md
    - page: recipes/index.md
      children: [themes/recipes.md, ...]
    - editors.md
    - page: publishing/index.md
      children: [publishing/deploying.md, publishing/urls.md, publishing/host.md, publishing/moving.md]
    - page: reference/index.md
      children:
        - reference/node.md
        - reference/helpers.md
        - reference/selectors.md
        - reference/commands.md
        - reference/options.md
        - reference/problems.md
        - reference/library.md
        - reference/limits.md
        - reference/performance.md
