import type { Simulation } from '../../shared/simulation/simulate-drive.ts';
import { packBatch } from '../storage/batch.ts';
import type { Chunk } from '../storage/recording-format.ts';
import { changeRecordingFile } from '../storage/recording-writer.ts';

const ROLES = ['gnss', 'compass'] as const;
const BATCH_S = 10;

/** Adds a simulated drive to a recording file, as if it had come in on two ports. */
export function storeSimulation(path: string, name: string, simulation: Simulation): void {
  const startUtcS = simulation.truth.start.utcS;
  changeRecordingFile(path, (writer) => {
    const id = writer.addRecording({ startUtcS, state: 'closed', simulated: true, properties: { name } });
    for (const [stream, role] of ROLES.entries()) {
      const options = { baud: null, protocol: 'auto' } as const;
      writer.putStream(id, stream, { kind: 'port', name: `simulated ${role}`, role, options });
    }
    const waiting: Chunk[][] = ROLES.map(() => []);
    const flush = (): void => {
      for (const [stream, chunks] of waiting.entries()) {
        if (chunks.length > 0) writer.appendBatch(id, stream, packBatch(chunks.splice(0)));
      }
    };
    let flushedS = 0;
    for (const { stream: role, timeS, bytes } of simulation.chunks()) {
      if (timeS - flushedS >= BATCH_S) {
        flush();
        flushedS = timeS;
      }
      const stream = ROLES.indexOf(role);
      waiting[stream].push({ stream, bytes, elapsedS: timeS, wallS: startUtcS + timeS, afterBreak: false });
    }
    flush();
  });
}
