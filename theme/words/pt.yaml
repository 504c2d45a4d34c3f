archive: Arquivo
authors: Autores
backlinks: Páginas que apontam para aqui
blog: Blog
breadcrumbs: Caminho de navegação
categories: Categorias
children: Neste tema
contents: Conteúdo
copied: Copiado
copy: Copiar
details: Detalhes
draft: Rascunho
edit: Editar esta página
feed: Feed
future: Agendado
graph: Grafo
home: Início
language: Idioma
menu: Menu
minutes: min de leitura
more: a mais
morePages: outras páginas
nearby: Em torno desta página
newer: Mais recente
next: Próximo
noResults: Nenhum resultado.
notFound: Página não encontrada
notFoundLink: Ir para o início
notFoundText: Não há nenhuma página neste endereço.
notes: Notas
older: Mais antigo
pages: Páginas
parents: Parte de
part: Parte {number} de {total}
previous: Anterior
print: Imprimir esta seção
recent: Publicações recentes
related: Relacionados
scheme: Alternar entre claro e escuro
search: Pesquisar
series: Séries
site: Site
skip: Ir para o conteúdo
tags: Etiquetas
toc: Nesta página
trails: Caminhos até esta página
updated: Atualizado em
pageCount:
  one: "{count} página"
  other: "{count} páginas"
postCount:
  one: "{count} publicação"
  other: "{count} publicações"
callouts:
  note: Nota
  tip: Dica
  important: Importante
  warning: Aviso
  caution: Cuidado
  info: Informação
  danger: Perigo
  example: Exemplo
  question: Pergunta
  quote: Citação
  abstract: Resumo
  success: Sucesso
  failure: Falha
  bug: Erro
  todo: A fazer
  hint: Dica
  attention: Aviso
  summary: Resumo
  error: Erro
