/** The settings that a flag gives as they are, by the flag's name in camel case. */
export const SETTING_FLAGS = {
  method: 'method',
  platform: 'platform',
  heading: 'heading',
  declination: 'declinationDeg',
  bias: 'biasDeg',
  sigmaMag: 'sigmaMagDeg',
  sigmaV: 'sigmaVelocityMps',
  minSpeed: 'minSpeedMps',
  speedUnit: 'speedUnit',
} as const;
export const SELECTION_FLAGS = { maxTurnRate: 'maxTurnRateDegps', maxFieldError: 'maxFieldErrorPercent' } as const;
export const LIMIT_FLAGS = {
  limitRms: 'maxRmsDeg',
  limitBias: 'maxBiasDeg',
  limitSigmaMag: 'maxSigmaMagDeg',
  limitSigmaGnss: 'maxSigmaGnssDeg',
  limitAzimuthRms: 'maxAzimuthRmsDeg',
  limitSpeedRms: 'maxSpeedRmsMps',
  limitPositionRms: 'maxPositionRmsM',
  limitFromSpeed: 'fromSpeedMps',
} as const;
