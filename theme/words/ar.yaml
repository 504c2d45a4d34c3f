archive: الأرشيف
authors: الكتّاب
backlinks: صفحات تشير إلى هنا
blog: المدونة
breadcrumbs: مسار التنقل
categories: التصنيفات
children: في هذا الموضوع
contents: المحتويات
copied: تم النسخ
copy: نسخ
details: التفاصيل
draft: مسودة
edit: حرّر هذه الصفحة
feed: الخلاصة
future: مجدول
graph: المخطط
home: الرئيسية
language: اللغة
menu: القائمة
minutes: د للقراءة
more: أخرى
morePages: صفحات أخرى
nearby: حول هذه الصفحة
newer: الأحدث
next: التالي
noResults: لا توجد نتائج.
notFound: الصفحة غير موجودة
notFoundLink: اذهب إلى الصفحة الرئيسية
notFoundText: لا توجد صفحة في هذا العنوان.
notes: ملاحظات
older: الأقدم
pages: الصفحات
parents: جزء من
part: الجزء {number} من {total}
previous: السابق
print: اطبع هذا القسم
recent: أحدث المقالات
related: صفحات ذات صلة
scheme: التبديل بين الفاتح والداكن
search: بحث
series: السلاسل
site: الموقع
skip: انتقل إلى المحتوى
tags: الوسوم
toc: في هذه الصفحة
trails: الطرق إلى هذه الصفحة
updated: آخر تحديث
pageCount:
  few: "{count} صفحات"
  other: "{count} صفحة"
postCount:
  few: "{count} مقالات"
  other: "{count} مقالة"
callouts:
  note: ملاحظة
  tip: نصيحة
  important: مهم
  warning: تحذير
  caution: تنبيه
  info: معلومة
  danger: خطر
  example: مثال
  question: سؤال
  quote: اقتباس
  abstract: ملخص
  success: نجاح
  failure: فشل
  bug: خطأ
  todo: مهام
  hint: نصيحة
  attention: تحذير
  summary: ملخص
  error: خطأ
