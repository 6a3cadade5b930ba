import type { Simulation } from '../../shared/simulation/simulate-drive.ts';
import { packBatch } from '../storage/batch.ts';
import type { Chunk, PortStream } from '../storage/recording-format.ts';
import { changeRecordingFile } from '../storage/recording-writer.ts';

const ROLES = ['gnss', 'compass'] as const;
const BATCH_S = 10;

/** The receiver's and the compass's. */
export function simulatedPorts(names = ROLES.map((role) => `simulated ${role}`)): PortStream[] {
  return ROLES.map((role, i) => ({ kind: 'port', name: names[i], role, options: { baud: null, protocol: 'auto' } }));
}

export function* simulatedChunks(simulation: Simulation): Generator<Chunk> {
  const { utcS } = simulation.truth.start;
  for (const { stream, timeS, bytes } of simulation.chunks())
    yield { stream: ROLES.indexOf(stream), bytes, elapsedS: timeS, wallS: utcS + timeS, afterBreak: false };
}

/** Adds a simulated drive to a recording file, as if it had come in on two ports. */
export function storeSimulation(path: string, name: string, simulation: Simulation): void {
  const startUtcS = simulation.truth.start.utcS;
  changeRecordingFile(path, (writer) => {
    const id = writer.addRecording({ startUtcS, state: 'closed', simulated: true, properties: { name } });
    for (const [stream, port] of simulatedPorts().entries()) writer.putStream(id, stream, port);
    const waiting: Chunk[][] = ROLES.map(() => []);
    const flush = (): void => {
      for (const [stream, chunks] of waiting.entries()) {
        if (chunks.length > 0) writer.appendBatch(id, stream, packBatch(chunks.splice(0)));
      }
    };
    let flushedS = 0;
    for (const chunk of simulatedChunks(simulation)) {
      if (chunk.elapsedS - flushedS >= BATCH_S) {
        flush();
        flushedS = chunk.elapsedS;
      }
      waiting[chunk.stream].push(chunk);
    }
    flush();
  });
}
