import { signal } from '@preact/signals';
import type { Marker } from '../../../shared/model/drive.ts';
import { api } from '../../connection/connection.ts';

/** The markers of an open recording. A change is stored first, and needs no new decoding to show. */
export class Markers {
  readonly all = signal<Marker[]>([]);
  private readonly recordingId: string;

  constructor(recordingId: string) {
    this.recordingId = recordingId;
  }

  /** One with no id is added. */
  async save(marker: Marker): Promise<void> {
    const { timeS, note } = marker;
    const id = marker.id ?? (await api.addRecordingMarker(this.recordingId, timeS, note));
    if (marker.id !== undefined) await api.editRecordingMarker(this.recordingId, id, note);
    this.all.value = [...this.without(id), { timeS, note, id }].sort((a, b) => a.timeS - b.timeS);
  }

  async remove(id: number): Promise<void> {
    await api.deleteRecordingMarker(this.recordingId, id);
    this.all.value = this.without(id);
  }

  private without(id: number): Marker[] {
    return this.all.value.filter((marker) => marker.id !== id);
  }
}
