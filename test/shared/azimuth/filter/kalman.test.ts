import { inverse, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { Kalman } from '../../../../shared/azimuth/filter/kalman.ts';

test('smoothing gives what least squares over all the steps at once gives', () => {
  const measured = [0.3, 1.1, 2.4, 2.9, 4.5];
  const [transition, noise, priorVariance, variance] = [[1, 1, 0, 1], [0.2, 0.1, 0.1, 0.3], 10, 0.5];
  const kalman = new Kalman(2, true);
  kalman.covariance.set([priorVariance, 0, 0, priorVariance]);
  const normal = Matrix.zeros(10, 10).setSubMatrix(Matrix.eye(2).div(priorVariance), 0, 0);
  const sums = Matrix.zeros(10, 1);
  for (const [step, value] of measured.entries()) {
    if (step > 0) {
      kalman.state[0] += kalman.state[1];
      kalman.predict(Float64Array.from(transition), Float64Array.from(noise));
      const link = Matrix.zeros(2, 10).setSubMatrix(
        [
          [-1, -1, 1, 0],
          [0, -1, 0, 1],
        ],
        0,
        2 * step - 2,
      );
      normal.add(
        link
          .transpose()
          .mmul(inverse(Matrix.from1DArray(2, 2, noise)))
          .mmul(link),
      );
    }
    kalman.update(0, value - kalman.state[0], variance);
    kalman.mark();
    normal.set(2 * step, 2 * step, normal.get(2 * step, 2 * step) + 1 / variance);
    sums.set(2 * step, 0, value / variance);
  }
  const covariance = inverse(normal);
  const state = covariance.mmul(sums).to1DArray();
  expect.assertions(2 * measured.length);
  const near = (values) => values.map((value) => expect.closeTo(value, 9));
  kalman.smooth((step, estimate) => {
    const [from, to] = [2 * step, 2 * step + 1];
    expect([...estimate.state]).toEqual(near(state.slice(from, to + 1)));
    expect([...estimate.covariance]).toEqual(near(covariance.subMatrix(from, to, from, to).to1DArray()));
  });
});
