archive: Archivio
authors: Autori
backlinks: Pagine che puntano qui
blog: Blog
breadcrumbs: Percorso
categories: Categorie
children: In questo argomento
contents: Indice
copied: Copiato
copy: Copia
details: Dettagli
draft: Bozza
edit: Modifica questa pagina
feed: Feed
future: Programmato
graph: Grafo
home: Home
language: Lingua
menu: Menu
minutes: min di lettura
more: in più
morePages: altre pagine
nearby: Intorno a questa pagina
newer: Più recente
next: Successivo
noResults: Nessun risultato.
notFound: Pagina non trovata
notFoundLink: Vai alla pagina iniziale
notFoundText: A questo indirizzo non c’è nessuna pagina.
notes: Note
older: Meno recente
pages: Pagine
parents: Parte di
part: Parte {number} di {total}
previous: Precedente
print: Stampa questa sezione
recent: Articoli recenti
related: Correlati
scheme: Passa da chiaro a scuro
search: Cerca
series: Serie
site: Sito
skip: Vai al contenuto
tags: Tag
toc: In questa pagina
trails: Percorsi verso questa pagina
updated: Aggiornato il
pageCount:
  one: "{count} pagina"
  other: "{count} pagine"
postCount:
  one: "{count} articolo"
  other: "{count} articoli"
callouts:
  note: Nota
  tip: Suggerimento
  important: Importante
  warning: Avviso
  caution: Attenzione
  info: Informazione
  danger: Pericolo
  example: Esempio
  question: Domanda
  quote: Citazione
  abstract: Sommario
  success: Successo
  failure: Insuccesso
  bug: Errore
  todo: Da fare
  hint: Suggerimento
  attention: Avviso
  summary: Sommario
  error: Errore
