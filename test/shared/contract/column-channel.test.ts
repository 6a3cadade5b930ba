import { expect, test } from 'vitest';
import { ColumnReceiver, ColumnSender } from '../../../../renderer/state/exploration/analyst/column-channel.ts';

test('values arrive whole, and a long column crosses only when the other side lacks it', () => {
  const [sender, receiver] = [new ColumnSender(), new ColumnReceiver()];
  const [times, first, second] = [1, 2, 3].map((value) => new Float64Array(5000).fill(value));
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
