archive: Archivo
authors: Autores
backlinks: Enlazado desde
blog: Blog
breadcrumbs: Ruta de navegación
categories: Categorías
children: En este tema
contents: Contenido
copied: Copiado
copy: Copiar
details: Detalles
draft: Borrador
edit: Editar esta página
feed: Feed
future: Programado
graph: Grafo
home: Inicio
language: Idioma
menu: Menú
minutes: min de lectura
more: más
morePages: páginas más
nearby: Alrededor de esta página
newer: Más reciente
next: Siguiente
noResults: No hay resultados.
notFound: Página no encontrada
notFoundLink: Ir al inicio
notFoundText: No hay ninguna página en esta dirección.
notes: Notas
older: Más antiguo
pages: Páginas
parents: Parte de
part: Parte {number} de {total}
previous: Anterior
print: Imprimir esta sección
recent: Entradas recientes
related: Relacionado
scheme: Cambiar entre claro y oscuro
search: Buscar
series: Series
site: Sitio
skip: Saltar al contenido
tags: Etiquetas
toc: En esta página
trails: Caminos a esta página
updated: Actualizado el
pageCount:
  one: "{count} página"
  other: "{count} páginas"
postCount:
  one: "{count} entrada"
  other: "{count} entradas"
callouts:
  note: Nota
  tip: Consejo
  important: Importante
  warning: Advertencia
  caution: Precaución
  info: Información
  danger: Peligro
  example: Ejemplo
  question: Pregunta
  quote: Cita
  abstract: Resumen
  success: Éxito
  failure: Fallo
  bug: Error
  todo: Pendiente
  hint: Consejo
  attention: Advertencia
  summary: Resumen
  error: Error
