import { expect, it } from 'vitest';
import { packEpochs, unpackEpochs } from '../../../../shared/gnss/smoother/packed-epochs.ts';

it('gives back the epochs that were packed, with or without signals or a velocity of their own', () => {
  const place = { latDeg: 52.5, lonDeg: 13.4, heightM: 76, sigmaPositionM: 2 };
  const covarianceM2ps2 = [
    [0.04, 0.01],
    [0.01, 0.09],
  ];
  const alone = {
    timeS: 9.5,
    satellites: 5,
    place: { ...place, heightM: 77 },
    velocityMps: [1, 2, 3],
    covarianceM2ps2,
  };
  const offsets = { dopplerOffsetMps: 60, phaseOffsetMps: Number.NaN };
  const epochs = [
    { timeS: 10, satellites: 6, place, signals: Float32Array.of(1, Number.NaN, 3), ...offsets, alone },
    { timeS: 11, satellites: 0, place, signals: new Float32Array(0), ...offsets, alone: undefined },
    { timeS: 12, satellites: 1, place, signals: Float32Array.of(4, 5), ...offsets, alone: undefined },
  ];
  expect(unpackEpochs(structuredClone(packEpochs(epochs)))).toEqual(epochs);
});
