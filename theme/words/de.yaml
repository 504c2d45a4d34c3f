archive: Archiv
authors: Autoren
backlinks: Verlinkt von
blog: Blog
breadcrumbs: Pfad
categories: Kategorien
children: Zu diesem Thema
contents: Inhalt
copied: Kopiert
copy: Kopieren
details: Details
draft: Entwurf
edit: Diese Seite bearbeiten
feed: Feed
future: Geplant
graph: Graph
home: Startseite
language: Sprache
menu: Menü
minutes: Min. Lesezeit
more: weitere
morePages: weitere Seiten
nearby: Rund um diese Seite
newer: Neuer
next: Weiter
noResults: Nichts gefunden.
notFound: Seite nicht gefunden
notFoundLink: Zur Startseite
notFoundText: Unter dieser Adresse gibt es keine Seite.
notes: Notizen
older: Älter
pages: Seiten
parents: Teil von
part: Teil {number} von {total}
previous: Zurück
print: Diesen Abschnitt drucken
recent: Neueste Beiträge
related: Verwandte Seiten
scheme: Zwischen hell und dunkel wechseln
search: Suchen
series: Serien
site: Website
skip: Zum Inhalt springen
tags: Schlagwörter
toc: Auf dieser Seite
trails: Wege zu dieser Seite
updated: Aktualisiert
pageCount:
  one: "{count} Seite"
  other: "{count} Seiten"
postCount:
  one: "{count} Beitrag"
  other: "{count} Beiträge"
callouts:
  note: Hinweis
  tip: Tipp
  important: Wichtig
  warning: Warnung
  caution: Vorsicht
  info: Info
  danger: Gefahr
  example: Beispiel
  question: Frage
  quote: Zitat
  abstract: Zusammenfassung
  success: Erfolg
  failure: Fehlschlag
  bug: Fehler
  todo: Zu erledigen
  hint: Tipp
  attention: Warnung
  summary: Zusammenfassung
  error: Fehler
