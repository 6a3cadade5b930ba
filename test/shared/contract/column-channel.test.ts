import { expect, test } from 'vitest';
import { ColumnReceiver, ColumnSender } from '../../../shared/contract/column-channel.ts';

test('values arrive whole, and a long column crosses only when the other side lacks it', () => {
  const [sender, receiver] = [new ColumnSender(), new ColumnReceiver()];
  const [times, first, second] = [1, 2, 3].map((value) => new Float64Array(5000).fill(value).fill(-value, 4999));
  const messages = [
    {
      series: [
        { x: times, y: first },
        { x: times, y: Float64Array.of(Number.NaN) },
      ],
      problem: null,
    },
    { rmsDeg: 1 },
    { series: [{ x: times, y: second }], label: undefined },
    { y: first },
  ];
  const addedCounts = messages.map((message) => {
    const packed = structuredClone(sender.pack(message));
    expect(receiver.unpack(packed)).toEqual(message);
    return packed.added.size;
  });
  expect(addedCounts).toEqual([2, 0, 1, 1]);
});

test('a constant column crosses as one row, and is still shared on arrival', () => {
  const unknown = new Float64Array(5000).fill(NaN);
  const packed = structuredClone(new ColumnSender().pack({ x: unknown, y: unknown }));
  expect([...packed.added.values()]).toEqual([Float64Array.of(NaN)]);
  const { x, y } = new ColumnReceiver().unpack(packed);
  expect(x).toEqual(unknown);
  expect(y).toBe(x);
});
