import { posix } from 'node:path';
import { INDEPENDENT, LAYERS } from './layers.ts';

export interface Import {
  from: string;
  to: string;
}

/** An import between two neighbours in one folder. Each is a sub-folder, or the folder's own files. */
interface Crossing extends Import {
  parent: string;
  user: string;
  used: string;
}

const OWN_FILES = '.';

/** Every import that breaks the floor plan, with the reason. Types count as much as values. */
export function breaches(imports: Import[]): string[] {
  const crossings = imports.map(crossingOf).filter(({ user, used }) => user !== used);
  return crossings.flatMap((crossing) => {
    const reason = whyForbidden(crossing, crossings);
    return reason ? [`${crossing.from} imports ${crossing.to}: ${reason}`] : [];
  });
}

function crossingOf({ from, to }: Import): Crossing {
  const [users, useds] = [from, to].map((path) => posix.dirname(path).split('/'));
  let depth = 0;
  while (depth < users.length && users[depth] === useds[depth]) depth++;
  const parent = users.slice(0, depth).join('/');
  return { from, to, parent, user: users[depth] ?? OWN_FILES, used: useds[depth] ?? OWN_FILES };
}

function whyForbidden({ parent, user, used }: Crossing, crossings: Crossing[]): string | null {
  if (INDEPENDENT.includes(parent)) return `nothing in ${parent} may use its neighbour`;
  const order = LAYERS[parent] && [OWN_FILES, ...LAYERS[parent]];
  if (order) {
    const unplaced = [user, used].find((folder) => !order.includes(folder));
    if (unplaced) return `${parent}/${unplaced} has no place in scripts/layers.ts`;
    return order.indexOf(used) < order.indexOf(user) ? `${used} lies above ${user}` : null;
  }
  const reached = new Set([used]);
  for (const folder of reached) {
    for (const next of crossings) if (next.parent === parent && next.user === folder) reached.add(next.used);
  }
  return reached.has(user) ? `${posix.join(parent, used)} leads back to ${posix.join(parent, user)}` : null;
}
