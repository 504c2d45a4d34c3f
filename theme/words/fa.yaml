archive: بایگانی
authors: نویسندگان
backlinks: پیوندها به این صفحه
blog: وبلاگ
breadcrumbs: مسیر صفحه
categories: دسته‌ها
children: در این موضوع
contents: فهرست
copied: کپی شد
copy: کپی
details: جزئیات
draft: پیش‌نویس
edit: ویرایش این صفحه
feed: خوراک
future: زمان‌بندی‌شده
graph: گراف
home: خانه
language: زبان
menu: منو
minutes: دقیقه مطالعه
more: مورد دیگر
morePages: صفحهٔ دیگر
nearby: پیرامون این صفحه
newer: جدیدتر
next: بعدی
noResults: چیزی پیدا نشد.
notFound: صفحه پیدا نشد
notFoundLink: رفتن به صفحهٔ اصلی
notFoundText: در این نشانی صفحه‌ای نیست.
notes: یادداشت‌ها
older: قدیمی‌تر
pages: صفحه‌ها
parents: بخشی از
part: بخش {number} از {total}
previous: قبلی
print: چاپ این بخش
recent: نوشته‌های تازه
related: مطالب مرتبط
scheme: تغییر میان روشن و تیره
search: جستجو
series: مجموعه‌ها
site: سایت
skip: پرش به محتوا
tags: برچسب‌ها
toc: در این صفحه
trails: راه‌های رسیدن به این صفحه
updated: به‌روزرسانی
pageCount:
  other: "{count} صفحه"
postCount:
  other: "{count} نوشته"
callouts:
  note: یادداشت
  tip: نکته
  important: مهم
  warning: هشدار
  caution: احتیاط
  info: اطلاعات
  danger: خطر
  example: مثال
  question: پرسش
  quote: نقل‌قول
  abstract: چکیده
  success: موفقیت
  failure: شکست
  bug: خطا
  todo: برای انجام
  hint: نکته
  attention: هشدار
  summary: چکیده
  error: خطا
