import type { StateCore, Token } from 'markdown-it';
import type { Construct } from '../construct.ts';
import { heightStyle } from '../html/html-text.ts';

const SIZE = /(?<! )\| *(\d+)(?:x(\d+))?$/;

/** Splits `A box|120` or `A box|120x80` into the alt text and the size. Without a size, the text comes back whole. */
export function splitImageSize(label: string): { alt: string; width?: string; height?: string } {
  const [typed = '', width, height] = SIZE.exec(label) ?? [];
  return { alt: typed ? label.slice(0, -typed.length) : label, width, height };
}

function readSize(image: Token): void {
  const last = image.children?.at(-1);
  const { alt, width, height } = splitImageSize(last?.type === 'text' ? last.content : '');
  if (last && width) {
    last.content = alt;
    image.attrSet('width', width);
    if (height) image.attrSet('height', height);
  }
  const style = image.attrGet('width') || image.attrGet('style') ? null : heightStyle(`${image.attrGet('height')}`);
  if (style !== null) image.attrSet('style', style);
}

/** `![A box|120](a.png)`, and an image whose attributes set only a height. */
export const imageSizes: Construct = {
  mayBeIn: ({ text }) => text.includes('![') && /\| *\d+(?:x\d+)?\]|height=/.test(text),
  startsAt: {},
  finish({ tokens }: StateCore) {
    for (const { children } of tokens) for (const token of children ?? []) if (token.type === 'image') readSize(token);
  },
};
