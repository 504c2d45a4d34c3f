archive: Архив
authors: Авторы
backlinks: Ссылки сюда
blog: Блог
breadcrumbs: Путь к странице
categories: Категории
children: По этой теме
contents: Содержание
copied: Скопировано
copy: Копировать
details: Подробнее
draft: Черновик
edit: Изменить страницу
feed: Лента
future: Запланировано
graph: Граф
home: Главная
language: Язык
menu: Меню
minutes: мин чтения
more: ещё
morePages: стр. ещё
nearby: Рядом с этой страницей
newer: Новее
next: Далее
noResults: Ничего не найдено.
notFound: Страница не найдена
notFoundLink: На главную
notFoundText: По этому адресу страницы нет.
notes: Заметки
older: Старее
pages: Страницы
parents: Входит в
part: Часть {number} из {total}
previous: Назад
print: Распечатать раздел
recent: Последние записи
related: Похожие страницы
scheme: Переключить светлую и тёмную тему
search: Поиск
series: Серии
site: Сайт
skip: Перейти к содержимому
tags: Метки
toc: На этой странице
trails: Пути к этой странице
updated: Обновлено
pageCount:
  one: "{count} страница"
  few: "{count} страницы"
  many: "{count} страниц"
  other: "{count} страницы"
postCount:
  one: "{count} запись"
  few: "{count} записи"
  many: "{count} записей"
  other: "{count} записи"
callouts:
  note: Примечание
  tip: Совет
  important: Важно
  warning: Предупреждение
  caution: Осторожно
  info: Информация
  danger: Опасно
  example: Пример
  question: Вопрос
  quote: Цитата
  abstract: Кратко
  success: Успех
  failure: Неудача
  bug: Ошибка
  todo: Сделать
  hint: Совет
  attention: Предупреждение
  summary: Кратко
  error: Ошибка
