import { describe, expect, it } from 'vitest';
import { reportPdf } from '../../../electron/export/pdf/report-pdf.ts';
import { wrapText } from '../../../electron/export/pdf/strips.ts';
import { findSystemFonts } from '../../../electron/export/pdf/typefaces.ts';
import { pdfPages, pdfWords } from '../../support/pdf.ts';
import { findProgram } from '../../support/prerequisites.ts';

const hasChineseFont = [...findSystemFonts(0x5317)].length > 0;

function reportOf(blocks, changes = {}) {
  const cover = { kicker: 'Test', title: 'Drive', subtitle: '', author: '', generator: 'Maker 1.0', simulated: false };
  return { ...cover, summary: [], sections: [{ title: 'Notes', blocks }], ...changes };
}

const longTable = {
  kind: 'table',
  head: ['Number', 'Remark'],
  numericFrom: 2,
  rows: Array.from({ length: 130 }, (_, i) => [`row${i}`, `${'some words '.repeat(i % 20)}end${i}`]),
};

describe.skipIf(!findProgram('pdftotext', 'poppler-utils'))('a PDF', () => {
  it('prints Latin, Greek and Cyrillic with no font from the system', async () => {
    const title = 'Łódź Škoda Đà Nẵng Θεσσαλονίκη Новосибирск';
    const { bytes, warnings } = await reportPdf(reportOf([], { title: title.normalize('NFD') }), 'a4', () => []);
    expect(pdfPages(bytes)[0]).toContain(title);
    expect(warnings).toEqual([]);
  });

  it.runIf(hasChineseFont)('prints Chinese through a font of the system', async () => {
    const { bytes, warnings } = await reportPdf(reportOf([], { title: '北京试验 run 2' }));
    expect(pdfPages(bytes)[0]).toMatch(/北京试验\s*run 2/);
    expect(warnings).toEqual([]);
  });

  it('warns of Chinese when the system has no font for it, or only a damaged one', async () => {
    const notAFont = () => [{ path: import.meta.filename }];
    const { bytes, warnings } = await reportPdf(reportOf([], { title: '北京 run' }), 'a4', notAFont);
    expect(pdfPages(bytes)[0]).toContain('□□ run');
    expect(warnings).toEqual([expect.stringMatching(/holds 北 京.*HTML/)]);
  });

  it('numbers every page, and labels each when the data is simulated', async () => {
    const pages = pdfPages((await reportPdf(reportOf([longTable], { simulated: true }))).bytes);
    expect(pages.length).toBeGreaterThan(3);
    pages.forEach((page, i) => {
      expect(page).toContain(`Page ${i + 1} of ${pages.length}`);
      expect(page).toContain('SIMULATED');
    });
  });

  it('repeats the header of a long table, and keeps each row on one page', async () => {
    const pages = pdfPages((await reportPdf(reportOf([longTable]))).bytes).slice(1);
    const numbers = (page, word) => [...page.matchAll(new RegExp(`${word}(\\d+)`, 'g'))].map((match) => +match[1]);
    for (const page of pages) {
      expect(page).toMatch(/Number +Remark/);
      expect(numbers(page, 'end')).toEqual(numbers(page, 'row'));
    }
    expect(pages.flatMap((page) => numbers(page, 'row'))).toEqual(longTable.rows.map((_, i) => i));
  });

  it.each([
    ['a4', 595.28, 841.89],
    ['letter', 612, 792],
  ])('keeps endless names and notes whole and inside the margins of %s', async (paper, width, height) => {
    const note = `${'word '.repeat(3000)}${'Q'.repeat(900)}`;
    const blocks = [
      { kind: 'facts', facts: [['File', note]] },
      { kind: 'table', head: ['A', 'B'], numericFrom: 2, rows: [['M1', note]] },
      { kind: 'paragraph', text: note },
    ];
    const words = pdfWords((await reportPdf(reportOf(blocks, { title: 'W'.repeat(200) }), paper)).bytes).flat();
    const outside = words.filter((word) => word.left < 47 || word.right > width - 47 || word.bottom > height - 25);
    expect(outside).toEqual([]);
    const text = words.map((word) => word.text).join(' ');
    expect([text.match(/word/g).length, text.match(/Q/g).length]).toEqual([9000, 2700]);
  });
});

describe('wrapped text', () => {
  const wrap = (text, width) => wrapText(text, width, (piece) => [...piece].length);

  it('breaks at spaces, keeps line feeds and drops control characters', () => {
    expect(wrap('one two three\r\n\r\nfo\u0000ur', 8)).toEqual(['one two', 'three', '', 'four']);
  });

  it('breaks Chinese anywhere but before a stop', () => {
    expect(wrap('北京试验。完成', 4)).toEqual(['北京试', '验。完成']);
  });
});
