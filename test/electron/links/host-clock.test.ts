import { afterEach, expect, test, vi } from 'vitest';
import { hostClock } from '../../../electron/links/host-clock.ts';

const system = vi.hoisted(() => ({ wallS: 0, monotonicS: 0, uptimeS: 0 }));
vi.mock('node:os', () => ({ uptime: () => system.uptimeS }));
afterEach(() => vi.restoreAllMocks());

function startClock() {
  Object.assign(system, { wallS: 1000, monotonicS: 5, uptimeS: 70 });
  vi.spyOn(Date, 'now').mockImplementation(() => 1000 * system.wallS);
  vi.spyOn(performance, 'now').mockImplementation(() => 1000 * system.monotonicS);
  const events = [];
  const nowS = hostClock((event) => events.push(event));
  const after = (steps) => {
    for (const name of Object.keys(steps)) system[name] += steps[name];
    return nowS();
  };
  return { events, after };
}

test('a step of the wall clock, either way, is noted and moves no time', () => {
  const { events, after } = startClock();
  expect(after({ wallS: 3601, monotonicS: 1, uptimeS: 1 })).toBe(1001);
  expect(after({ wallS: -59, monotonicS: 1, uptimeS: 1 })).toBe(1002);
  expect(events).toEqual([
    { kind: 'clock-step', timeS: 1001, text: '3600.000' },
    { kind: 'clock-step', timeS: 1002, text: '-60.000' },
  ]);
});

test('sleep counts, although the monotonic clock of Linux stops for it', () => {
  const { events, after } = startClock();
  expect(after({ wallS: 601, monotonicS: 1, uptimeS: 601 })).toBe(1601);
  expect(after({ wallS: 1, monotonicS: 1, uptimeS: 1 })).toBe(1602);
  expect(events).toEqual([{ kind: 'suspend', timeS: 1000, endS: 1601, text: '' }]);
});

test('sleep is not counted twice where the monotonic clock goes on', () => {
  expect(startClock().after({ wallS: 600, monotonicS: 600, uptimeS: 600 })).toBe(1600);
});
