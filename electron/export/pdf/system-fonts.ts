import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';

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
