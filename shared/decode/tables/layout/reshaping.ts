import { isBlank, parseNumber } from './cells.ts';
import { splitWords } from './header-words.ts';

/** How rows that do not have one cell for each quantity are made to. */
export interface Reshaping {
  /** Each header with its group, if a row above names one. */
  titles: string[];
  /** For one pass over all rows, the header's too. It gives nothing for a row that is not the vehicle's data. */
  reshaper?(): (cells: string[]) => string[] | undefined;
  /** What the user must know of it. */
  note?: string;
}

const POSITION_HEADER =
  /^((gps|gnss) ?)?(|pos|position|location|coord(inate)?s?|lat(itude)? ?(lo?ng?|longitude)|(?<swapped>(lo?ng?|longitude) ?lat(itude)?))$/;
const COORDINATE = String.raw`[+−-]?\d+[.,]\d+(?:[eE][+-]\d+)?°? ?[NSEW]?`;
const POSITION = new RegExp(String.raw`^[\s([]*(${COORDINATE})(?:\s*[;,/]\s*|\s+)(${COORDINATE})[\s)\]]*$`);
const ADDRESS = /^\s*[$!][A-Z][A-Z\d]{3,6}\s*$/;
const CHECKSUM = /\*([\dA-F]{2})$/i;
const LARGEST_INT16 = 32767;

type Rewrite = (cells: string[]) => string[];

/** Adds columns for what a cell holds beside its own value. They come last, so that the others keep their numbers. */
export function withDerivedColumns(titles: string[], rows: string[][]): Reshaping {
  const width = titles.length;
  const adding = (added: string[], derive: Rewrite, tidy: Rewrite = (cells) => cells): Reshaping => ({
    titles: [...titles, ...added],
    reshaper: () => (written) => {
      const cells = tidy(written);
      return cells.length < width ? cells : cells.toSpliced(width, 0, ...derive(cells));
    },
  });
  const x = titles.findIndex((title) => /^imuQuaternion\[0\]/i.test(title));
  // Betaflight leaves out the w of its quaternion, which it keeps positive.
  if (x >= 0) {
    return adding(['imuQuaternion[3]'], (cells) => {
      const size = Math.hypot(...cells.slice(x, x + 3).map((cell) => parseNumber(cell, false)));
      return [String(Math.sqrt(Math.max(0, LARGEST_INT16 ** 2 - size ** 2)))];
    });
  }
  // One name may stand for both latitude and longitude.
  const at = titles.map(splitWords).findIndex((words) => words !== '' && POSITION_HEADER.test(words));
  const joined: Rewrite = (cells) => {
    const pair = `${cells[at]} ${cells[at + 1]}`;
    const isSplit = cells.length > width && (POSITION.test(pair) || !isBlank(cells[width]));
    return isSplit ? cells.toSpliced(at, 2, pair.trim()) : cells;
  };
  const filled =
    at < 0 ? [] : rows.map((cells) => joined(cells)[at]).filter((cell) => !isBlank(cell) && !/^[0 ]+$/.test(cell));
  // A radio leaves the cell empty until the first fix.
  const holdsPairs = filled.length > 0 ? filled.some((cell) => POSITION.test(cell)) : titles[at] === 'GPS';
  if (!holdsPairs) return { titles };
  const swapped = POSITION_HEADER.exec(splitWords(titles[at]))?.groups?.swapped;
  const parted: Rewrite = (cells) => {
    const [, first = '', second = ''] = POSITION.exec(cells[at]) ?? [];
    return swapped || /[EW]$/.test(first) ? [second, first] : [first, second];
  };
  return adding(['GPS latitude', 'GPS longitude'], parted, joined);
}

/**
 * Expedition, from version 11.16: a line of names and a line of their numbers, which may come again with others.
 * Each row has the boat, the time, and pairs of a number and a value. Boat 0 is the own.
 */
export function findChannelPairs(rows: string[][]): Reshaping | undefined {
  const isHeader = (cells: string[] | undefined): boolean => /^\s*!boat\s*$/i.test(cells?.[0] ?? '');
  const at = rows.findIndex((cells, row) => isHeader(cells) && isHeader(rows[row + 1]) && cells.length > 2);
  if (at < 0) return undefined;
  const titles = rows[at].map((cell) => cell.trim());
  return {
    titles,
    reshaper() {
      let [names, columns] = [titles, new Map<number, number>()];
      return (cells) => {
        if (isHeader(cells) && Number.isNaN(Number(cells[1]))) names = cells.map((cell) => cell.trim());
        else if (isHeader(cells))
          columns = new Map(cells.map((id, i) => [parseNumber(id, false), titles.indexOf(names[i])]));
        if (parseNumber(cells[0], false) !== 0) return undefined;
        const dense = titles.map((_, i) => (i < 2 ? (cells[i] ?? '') : ''));
        for (let i = 2; i + 1 < cells.length; i += 2) {
          const column = columns.get(parseNumber(cells[i], false)) ?? -1;
          if (column >= 2 && cells[i] !== '') dense[column] = cells[i + 1];
        }
        return dense;
      };
    },
  };
}

/** NMEA that a spreadsheet has split at its commas. With commas still between the cells, only its numbers can be amiss. */
export function findSplitSentences(rows: string[][], byCommas: boolean): Reshaping | undefined {
  const at = [0, 1, 2].find((i) => rows.filter((cells) => ADDRESS.test(cells[i] ?? '')).length > rows.length / 2);
  if (at === undefined) return undefined;
  const fieldsOf = (cells: string[]): string[] =>
    cells.slice(at, cells.findLastIndex((cell) => cell.trim() !== '') + 1).map((cell) => cell.trim().replace(',', '.'));
  const rewritten = rows.filter((cells) => hasBadChecksum(fieldsOf(cells).join())).length > rows.length / 10;
  if (byCommas && !(rewritten && rows.some((cells) => cells.at(-1) === '' && cells.at(-2) === ''))) return undefined;
  const loss = rewritten ? ' It has rewritten the numbers, so the checksums could not be checked.' : '';
  return {
    titles: [...Array.from({ length: at }, () => ''), 'NMEA'],
    reshaper: () => (cells) => [
      ...cells.slice(0, at),
      rewritten ? withLeadingZeros(fieldsOf(cells)).join().replace(CHECKSUM, '') : fieldsOf(cells).join(),
    ],
    note: `Its NMEA was split into cells, as by a spreadsheet, and has been joined again.${loss}`,
  };
}

function hasBadChecksum(sentence: string): boolean {
  const stated = CHECKSUM.exec(sentence);
  const sum = [...sentence.slice(1, stated?.index)].reduce((total, character) => total ^ character.charCodeAt(0), 0);
  return stated !== null && sum !== Number.parseInt(stated[1], 16);
}

/** Times, dates and coordinates have a fixed number of digits before the point. */
function withLeadingZeros(fields: string[]): string[] {
  const sixDigits = { RMC: [1, 9], GGA: [1], GNS: [1], ZDA: [1], GLL: [5] }[fields[0]?.slice(3)] ?? [];
  return fields.map((field, i) => {
    const digits = sixDigits.includes(i) ? 6 : /^[NS]$/.test(fields[i - 1]) ? 5 : /^[NS]$/.test(fields[i + 1]) ? 4 : 0;
    const isPlace = sixDigits.length > 0 && /^\d/.test(field);
    return isPlace ? field.replace(/^\d+/, (whole) => whole.padStart(digits, '0')) : field;
  });
}
