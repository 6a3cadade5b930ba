import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type { TextStyle } from '../../../shared/output/report/drawing/shapes.ts';

const FACE_FILES = { regular: 'DejaVuSansCondensed', bold: 'DejaVuSansCondensed-Bold', mono: 'DejaVuSansMono' };
const MISSING_GLYPH = '□';
const MOST_MISSING_NAMED = 8;
/** Each search starts a process, so text full of characters that no font has must not search for them all. */
const MOST_FAILED_SEARCHES = 10;

export type FontFinder = (codePoint: number) => Iterable<FontFile>;

/** pdfkit has no public way to ask whether a font holds a character. */
interface WithOpenFont {
  _font: { font: { hasGlyphForCodePoint(codePoint: number): boolean } };
}

/** Text in one font. */
export interface TextRun {
  font: string;
  text: string;
  width: number;
}

/** Measures text and splits it by font: DejaVu where it has the character, otherwise a font of the system. */
export class Typefaces {
  private readonly document: PDFKit.PDFDocument;
  private readonly findFonts: FontFinder;
  private readonly fallbacks: string[] = ['regular'];
  private readonly chosen = new Map<string, string | undefined>();
  private readonly missing = new Set<string>();

  constructor(document: PDFKit.PDFDocument, findFonts: FontFinder) {
    this.document = document;
    this.findFonts = findFonts;
    const { resolve } = createRequire(import.meta.url);
    for (const [face, file] of Object.entries(FACE_FILES)) {
      document.registerFont(face, resolve(`dejavu-fonts-ttf/ttf/${file}.ttf`));
    }
  }

  runs(text: string, { face = 'regular', size }: TextStyle): TextRun[] {
    const runs: TextRun[] = [];
    for (const character of text) {
      const found = this.fontFor(character, face);
      const font = found ?? face;
      if (runs.at(-1)?.font !== font) runs.push({ font, text: '', width: 0 });
      runs[runs.length - 1].text += found ? character : MISSING_GLYPH;
    }
    for (const run of runs) run.width = this.document.font(run.font, size).widthOfString(run.text);
    return runs;
  }

  width(text: string, style: TextStyle): number {
    return this.runs(text, style).reduce((sum, run) => sum + run.width, 0);
  }

  /** About the characters met so far. */
  warnings(): string[] {
    if (this.missing.size === 0) return [];
    const named = [...this.missing].slice(0, MOST_MISSING_NAMED).join(' ');
    return [
      `No font on this computer holds ${named}${this.missing.size > MOST_MISSING_NAMED ? ' and others' : ''}, so the ` +
        `PDF shows ${MISSING_GLYPH} instead. Install a font for that script (for Chinese, Noto Sans CJK or ` +
        'WenQuanYi Micro Hei), or save the report as HTML.',
    ];
  }

  private fontFor(character: string, face: string): string | undefined {
    const key = face + character;
    if (!this.chosen.has(key)) {
      const codePoint = character.codePointAt(0) ?? 0;
      const font = [face, ...this.fallbacks].find((name) => this.holds(name, codePoint)) ?? this.addFallback(codePoint);
      if (!font) this.missing.add(character);
      this.chosen.set(key, font);
    }
    return this.chosen.get(key);
  }

  private addFallback(codePoint: number): string | undefined {
    if (this.missing.size >= MOST_FAILED_SEARCHES) return undefined;
    for (const { path, member } of this.findFonts(codePoint)) {
      const name = `${path}#${member}`;
      this.document.registerFont(name, path, member);
      if (!this.holds(name, codePoint)) continue;
      this.fallbacks.push(name);
      return name;
    }
    return undefined;
  }

  private holds(font: string, codePoint: number): boolean {
    try {
      return (this.document.font(font) as unknown as WithOpenFont)._font.font.hasGlyphForCodePoint(codePoint);
    } catch (error) {
      // A system font that cannot be read is as good as absent. One of ours is a broken installation.
      if (font in FACE_FILES) throw error;
      return false;
    }
  }
}

const FONTCONFIG_TIMEOUT_MS = 5000;
const MOST_FONTCONFIG_MATCHES = 5;

export interface FontFile {
  path: string;
  /** The PostScript name of one font in a collection (.ttc). */
  member?: string;
}

const WINDOWS_FONTS = join(process.env.WINDIR ?? 'C:\\Windows', 'Fonts');

/** The Chinese, Japanese and Korean fonts that come with systems that have no fontconfig. */
const STOCK_FONTS: FontFile[] = [
  { path: join(WINDOWS_FONTS, 'msyh.ttc'), member: 'MicrosoftYaHei' },
  { path: join(WINDOWS_FONTS, 'simsun.ttc'), member: 'SimSun' },
  { path: join(WINDOWS_FONTS, 'malgun.ttf') },
  { path: '/System/Library/Fonts/Supplemental/Arial Unicode.ttf' },
  { path: '/System/Library/Fonts/Hiragino Sans GB.ttc', member: 'HiraginoSansGB-W3' },
  { path: '/usr/share/fonts/truetype/wqy/wqy-microhei.ttc', member: 'WenQuanYiMicroHei' },
  { path: '/usr/share/fonts/opentype/noto/NotoSansCJK-Regular.ttc', member: 'NotoSansCJKsc-Regular' },
];

/** Fonts of this computer that may hold the character, the likeliest first. */
export function* findSystemFonts(codePoint: number): Iterable<FontFile> {
  yield* STOCK_FONTS.filter(({ path }) => existsSync(path));
  const pattern = `:charset=${codePoint.toString(16)}:outline=true:color=false`;
  const listing = spawnSync('fc-list', ['--format', '%{file}\t%{postscriptname}\n', pattern], {
    encoding: 'utf8',
    timeout: FONTCONFIG_TIMEOUT_MS,
  });
  const lines = (listing.stdout ?? '').split('\n').filter((line) => /\.(ttf|otf|ttc)\t/i.test(line));
  const regularFirst = lines.sort(
    (a, b) => Number(/regular/i.test(b)) - Number(/regular/i.test(a)) || a.localeCompare(b),
  );
  for (const line of regularFirst.slice(0, MOST_FONTCONFIG_MATCHES)) {
    const [path, member] = line.split('\t');
    yield /\.ttc$/i.test(path) ? { path, member } : { path };
  }
}
