interface Point {
  x: number;
  y: number;
}

export interface Box extends Point {
  width: number;
  height: number;
}

/** Right, left, above and below, and then the corners. */
const SIDES = [
  [1, 0],
  [-1, 0],
  [0, -1],
  [0, 1],
  [0.7, -1],
  [-0.7, 1],
  [-0.7, -1],
  [0.7, 1],
];

function overlap(a: Box, b: Box): boolean {
  const margin = 1e-6;
  return 2 * Math.abs(a.x - b.x) + margin < a.width + b.width && 2 * Math.abs(a.y - b.y) + margin < a.height + b.height;
}

/**
 * The centre of a label beside each dot, clear of the dots, the other labels and what is `reserved`, and within `reach`
 * of the origin on both axes. Null where there is no room: earlier dots are served first.
 */
export function labelPlaces(
  dots: Box[],
  label: Omit<Box, keyof Point>,
  reach: number,
  reserved: Box[],
): (Point | null)[] {
  const taken = [...dots, ...reserved];
  const fits = (box: Box): boolean =>
    Math.abs(box.x) + box.width / 2 <= reach &&
    Math.abs(box.y) + box.height / 2 <= reach &&
    !taken.some((other) => overlap(box, other));
  return dots.map(({ x, y, width, height }) => {
    const place = SIDES.map(([right, down]) => ({
      ...label,
      x: x + (right * (width + label.width)) / 2,
      y: y + (down * (height + label.height)) / 2,
    })).find(fits);
    if (place) taken.push(place);
    return place ? { x: place.x, y: place.y } : null;
  });
}
