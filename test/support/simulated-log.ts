import { analysisSettings } from '../../shared/analysis/types/settings.ts';
import { buildDrive } from '../../shared/drive/build-drive.ts';
import { analyzeDrive } from '../../shared/output/answer/analyze-drive.ts';
import { simulateDrive } from '../../shared/simulation/simulate-drive.ts';
import { logBytes } from '../../shared/simulation/simulation-files.ts';
import { bytesInput } from './bytes-input.ts';

/** A plain log of a simulated drive, or of one of its devices. */
export function simulatedLog(options, only?: 'gnss' | 'compass'): Buffer {
  return Buffer.concat([...logBytes(simulateDrive(options), only)]);
}

export function analyzedLog(log: Uint8Array, settings = {}) {
  const drive = buildDrive([bytesInput('drive.log', log)]);
  return { drive, analysis: analyzeDrive(drive, analysisSettings(settings)) };
}
