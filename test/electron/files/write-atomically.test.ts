import { lstatSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { writeAtomically } from '../../../electron/files/write-atomically.ts';
import { scratchFolder } from '../../support/scratch.ts';

function existingFile() {
  const folder = scratchFolder();
  const path = join(folder, 'drive.csv');
  writeFileSync(path, 'old');
  return { folder, path };
}

describe('an atomic write', () => {
  it('shows the old content until the new is complete', () => {
    const { folder, path } = existingFile();
    function* chunks() {
      yield 'ne';
      expect(readFileSync(path, 'utf8')).toBe('old');
      yield Uint8Array.of(0x77);
    }
    writeAtomically(path, chunks());
    expect(readFileSync(path, 'utf8')).toBe('new');
    expect(readdirSync(folder)).toEqual(['drive.csv']);
  });

  it('leaves the old file and no draft when it fails half way', () => {
    const { folder, path } = existingFile();
    function* chunks() {
      yield 'ne';
      throw new Error('cancelled');
    }
    expect(() => writeAtomically(path, chunks())).toThrow('cancelled');
    expect(readFileSync(path, 'utf8')).toBe('old');
    expect(readdirSync(folder)).toEqual(['drive.csv']);
  });

  it('writes through a link', () => {
    const { folder, path } = existingFile();
    symlinkSync(path, join(folder, 'latest.csv'));
    writeAtomically(join(folder, 'latest.csv'), 'new');
    expect(readFileSync(path, 'utf8')).toBe('new');
    expect(lstatSync(join(folder, 'latest.csv')).isSymbolicLink()).toBe(true);
  });

  it('names the file and the remedy', () => {
    const { folder, path } = existingFile();
    expect(() => writeAtomically(join(folder, 'absent', 'a.csv'), '')).toThrow(/a\.csv: its folder does not exist/);
    expect(() => writeAtomically(folder, '')).toThrow(/it is a folder/);
    expect(() => writeAtomically(join(path, 'a.csv'), '')).toThrow(/Cannot write .*a\.csv/);
  });
});
