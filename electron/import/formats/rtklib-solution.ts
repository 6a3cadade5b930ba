import { basename } from 'node:path';
import { isRtklibSolution, readRtklibSolution } from '../../../shared/decode/formats/rtklib-solution.ts';
import type { Format } from './format.ts';

export const rtklibSolution: Format = async ({ name, head, isText, bytes }) => {
  if (!isText || !isRtklibSolution(head)) return undefined;
  return {
    format: 'RTKLIB solution',
    role: 'gnss',
    bytes,
    decode: (chunks, sink) => readRtklibSolution(basename(name), chunks, sink),
  };
};
