// A line at the top of a story shows how much of it has been read.
const text = document.querySelector<HTMLElement>('.feature .text');

function shareRead({ top, height }: DOMRect): number {
  return Math.min(1, Math.max(0, (innerHeight - top) / height));
}

if (text && text.offsetHeight > innerHeight) {
  const line = Object.assign(document.createElement('div'), { className: 'progress' });
  const update = (): void => line.style.setProperty('scale', `${shareRead(text.getBoundingClientRect())} 1`);
  document.body.append(line);
  addEventListener('scroll', update, { passive: true });
  update();
}

export {};
