import type { BatchKey, CarvedRows, FoundBatch } from './carve-rows.ts';

export interface PlacedStream {
  recording: number;
  stream: number;
  /** Sound, in order, and with holes where some are missing. */
  batches: FoundBatch[];
  /** Something shows that there was more after the last of them. */
  lacksEnd: boolean;
}

/**
 * Gives each sound batch to its stream. A flipped bit can make a compass's batch claim to be the receiver's, so a claim
 * counts only if the index agrees. Where the index is lost it must join a neighbour, and where it disagrees, both.
 */
export function placeBatches({ batches, index }: CarvedRows): PlacedStream[] {
  const streamOf = ({ recording, stream }: BatchKey): string => `${recording} ${stream}`;
  const indexed = Map.groupBy(index.values(), streamOf);
  return [...Map.groupBy(batches, streamOf)].flatMap(([name, claims]) => {
    const placed = placeInStream(
      claims.filter(({ isSound }) => isSound),
      index,
    );
    const { recording, stream } = claims[0];
    const endBytes = placed.length > 0 ? endOf(placed[placed.length - 1]) : 0;
    const lacksEnd = [claims, indexed.get(name) ?? []].some((keys) => keys.some((key) => key.offsetBytes >= endBytes));
    return { recording, stream, batches: placed, lacksEnd };
  });
}

function placeInStream(claims: FoundBatch[], index: CarvedRows['index']): FoundBatch[] {
  const starts = new Set(claims.map(({ offsetBytes }) => offsetBytes));
  const ends = new Set([0, ...claims.map(endOf)]);
  const trust = (batch: FoundBatch): number => {
    const key = index.get(batch.rowid);
    const [joinsEarlier, joinsLater] = [ends.has(batch.offsetBytes), starts.has(endOf(batch))];
    if (!key) return joinsEarlier || joinsLater ? 2 : 0;
    if (key.recording === batch.recording && key.stream === batch.stream && key.offsetBytes === batch.offsetBytes)
      return 3;
    return joinsEarlier && joinsLater ? 1 : 0;
  };
  const ranked = claims
    .map((batch) => ({ batch, trust: trust(batch) }))
    .filter(({ trust }) => trust > 0)
    .sort((a, b) => a.batch.offsetBytes - b.batch.offsetBytes || b.trust - a.trust);

  const placed: typeof ranked = [];
  for (const claim of ranked) {
    const rival = placed.at(-1);
    if (!rival || endOf(rival.batch) <= claim.batch.offsetBytes) placed.push(claim);
    else if (claim.trust > rival.trust) placed[placed.length - 1] = claim;
  }
  return placed.map(({ batch }) => batch);
}

export function endOf({ offsetBytes, length }: FoundBatch): number {
  return offsetBytes + length;
}
