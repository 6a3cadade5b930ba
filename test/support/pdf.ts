import { execFileSync } from 'node:child_process';

const ENTITIES = { '&lt;': '<', '&gt;': '>', '&quot;': '"', '&apos;': "'", '&amp;': '&' };

function pdftotext(pdf: Uint8Array, option: string): string {
  return execFileSync('pdftotext', [option, '-', '-'], { input: pdf, encoding: 'utf8', maxBuffer: 1 << 28 });
}

/** The text of each page as Poppler reads it, a table row on a line. */
export function pdfPages(pdf: Uint8Array): string[] {
  return pdftotext(pdf, '-layout').split('\f').slice(0, -1);
}

/** Every word of each page with its box, in points from the top left. */
export function pdfWords(pdf: Uint8Array) {
  const word = /<word xMin="(.*?)" yMin="(.*?)" xMax="(.*?)" yMax="(.*?)">(.*?)<\/word>/g;
  return pdftotext(pdf, '-bbox')
    .split('<page ')
    .slice(1)
    .map((page) =>
      [...page.matchAll(word)].map(([, left, top, right, bottom, text]) => ({
        ...{ left: +left, top: +top, right: +right, bottom: +bottom },
        text: text.replace(/&\w+;/g, (entity) => ENTITIES[entity]),
      })),
    );
}
