archive: 아카이브
authors: 글쓴이
backlinks: 이 페이지를 링크한 곳
blog: 블로그
breadcrumbs: 현재 위치
categories: 카테고리
children: 이 주제의 페이지
contents: 목차
copied: 복사됨
copy: 복사
details: 자세히
draft: 초안
edit: 이 페이지 편집
feed: 피드
future: 예약됨
graph: 그래프
home: 홈
language: 언어
menu: 메뉴
minutes: 분 분량
more: 개 더
morePages: 페이지 더
nearby: 이 페이지의 주변
newer: 다음 글
next: 다음
noResults: 검색 결과가 없습니다.
notFound: 페이지를 찾을 수 없습니다
notFoundLink: 홈으로 가기
notFoundText: 이 주소에는 페이지가 없습니다.
notes: 노트
older: 이전 글
pages: 페이지
parents: "상위 주제:"
part: "{total}편 중 {number}편"
previous: 이전
print: 이 섹션 인쇄
recent: 최근 글
related: 관련 페이지
scheme: 밝은 화면과 어두운 화면 전환
search: 검색
series: 시리즈
site: 사이트
skip: 본문으로 건너뛰기
tags: 태그
toc: 이 페이지의 내용
trails: 이 페이지로 오는 경로
updated: 수정일
pageCount:
  other: "{count}페이지"
postCount:
  other: "{count}개의 글"
callouts:
  note: 참고
  tip: 팁
  important: 중요
  warning: 경고
  caution: 주의
  info: 정보
  danger: 위험
  example: 예시
  question: 질문
  quote: 인용
  abstract: 요약
  success: 성공
  failure: 실패
  bug: 오류
  todo: 할 일
  hint: 팁
  attention: 경고
  summary: 요약
  error: 오류
