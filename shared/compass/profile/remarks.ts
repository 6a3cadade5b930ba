/** What a calibration could not determine, or doubts. `shared/output/wording/remarks.ts` says it in words. */
export type Remark =
  | { kind: 'declination-not-needed'; typedDeg: number }
  | { kind: 'declination-unlike-model'; typedDeg: number; modelDeg: number; model: string }
  | { kind: 'declination-unknown'; modelLacks: ModelNeed }
  | { kind: 'declination-in-profile'; profile: string }
  | { kind: 'near-pole'; horizontalUt: number; unusable: boolean }
  | { kind: 'moved-at-rest' }
  | { kind: 'constant-at-rest' }
  | { kind: 'short-rest'; durationS: number }
  | { kind: 'rests-left-out'; leftOut: number; rests: number }
  | { kind: 'rest-assumed' }
  | { kind: 'rest-untimed' }
  | { kind: 'no-field-circle' }
  | { kind: 'iron-needs-headings'; soft: boolean; sectorsCovered: number }
  | { kind: 'iron-from-azimuth' }
  | { kind: 'iron-no-gain' }
  | { kind: 'deviation-undetermined'; sectorsCovered: number; tooFewSectors: boolean; profileKept: boolean }
  /** `steadyTurnDegps` is null unless the drive is one steady circle. */
  | { kind: 'latency-undetermined'; steadyTurnDegps: number | null; profileKept: boolean }
  | { kind: 'profile-for-other-heading'; profile: string; madeFor: string; heading: string }
  | { kind: 'profile-for-other-axes'; profile: string }
  | { kind: 'no-field-strength' };

/** What the magnetic model must have to give a declination. */
export type ModelNeed = 'position' | 'date' | 'covered-year';
