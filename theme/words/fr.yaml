archive: Archives
authors: Auteurs
backlinks: Pages qui mènent ici
blog: Blog
breadcrumbs: Fil d’Ariane
categories: Catégories
children: Sur ce sujet
contents: Sommaire
copied: Copié
copy: Copier
details: Détails
draft: Brouillon
edit: Modifier cette page
feed: Flux
future: À venir
graph: Graphe
home: Accueil
language: Langue
menu: Menu
minutes: min de lecture
more: de plus
morePages: autres pages
nearby: Autour de cette page
newer: Plus récent
next: Suivant
noResults: Aucun résultat.
notFound: Page introuvable
notFoundLink: Aller à l’accueil
notFoundText: Il n’y a pas de page à cette adresse.
notes: Notes
older: Plus ancien
pages: Pages
parents: Fait partie de
part: Partie {number} sur {total}
previous: Précédent
print: Imprimer cette section
recent: Articles récents
related: Voir aussi
scheme: Basculer entre clair et sombre
search: Rechercher
series: Séries
site: Site
skip: Aller au contenu
tags: Étiquettes
toc: Sur cette page
trails: Chemins vers cette page
updated: Mis à jour le
pageCount:
  one: "{count} page"
  other: "{count} pages"
postCount:
  one: "{count} article"
  other: "{count} articles"
callouts:
  note: Remarque
  tip: Astuce
  important: Important
  warning: Avertissement
  caution: Attention
  info: Info
  danger: Danger
  example: Exemple
  question: Question
  quote: Citation
  abstract: Résumé
  success: Succès
  failure: Échec
  bug: Erreur
  todo: À faire
  hint: Astuce
  attention: Avertissement
  summary: Résumé
  error: Erreur
