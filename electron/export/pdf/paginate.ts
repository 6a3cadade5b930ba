import type { Strip } from './strips.ts';

export interface PlacedStrip {
  strip: Strip;
  /** From the top of the page's body. */
  top: number;
  height: number;
}

/** Fills pages in order. Strips that are kept together move to the next page, unless no page could hold them. */
export function paginate(strips: Strip[], pageHeight: number): PlacedStrip[][] {
  const pages: PlacedStrip[][] = [[]];
  let used = 0;
  const place = (strip: Strip): void => {
    const top = used === 0 ? 0 : used + (strip.spaceBefore ?? 0);
    const height = Math.max(strip.leastHeight ?? strip.height, Math.min(strip.height, pageHeight - top));
    pages[pages.length - 1].push({ strip, top, height });
    used = top + height;
  };
  for (const group of keptGroups(strips)) {
    for (const part of leastHeight(group) > pageHeight ? group.map((strip) => [strip]) : [group]) {
      if (used > 0 && used + leastHeight(part) > pageHeight) {
        pages.push([]);
        used = 0;
        part[0].header?.forEach(place);
      }
      part.forEach(place);
    }
  }
  return pages;
}

function keptGroups(strips: Strip[]): Strip[][] {
  const groups: Strip[][] = [];
  strips.forEach((strip, i) => {
    if (strips[i - 1]?.keepWithNext) groups[groups.length - 1].push(strip);
    else groups.push([strip]);
  });
  return groups;
}

function leastHeight(strips: Strip[]): number {
  return strips.reduce((sum, strip) => sum + (strip.spaceBefore ?? 0) + (strip.leastHeight ?? strip.height), 0);
}
