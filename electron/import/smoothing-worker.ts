import { workerData } from 'node:worker_threads';
import { type SignalWindow, smoothWindow } from '../../shared/drive/raw/windowed-smoother.ts';
import type { SmoothingLink } from './smoothing-thread.ts';

const { port, finished } = workerData as SmoothingLink;

port.on('message', (window: SignalWindow) => {
  port.postMessage(smoothWindow(window));
  Atomics.add(finished, 0, 1);
  Atomics.notify(finished, 0);
});
Atomics.store(finished, 0, 0);
