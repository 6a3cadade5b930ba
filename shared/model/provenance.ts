export interface InputRecord {
  file: string;
  /** Which port of a recording, or null for a whole file. */
  port: string | null;
  format: string;
  sizeBytes: number;
  sha256: string;
}

/** Where a drive's data came from, and what the user says about it. */
export interface Provenance {
  /** The program and its version. */
  generator: string;
  name: string;
  vehicle: string;
  notes: string;
  inputs: InputRecord[];
}
