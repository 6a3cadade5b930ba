import { rootMeanSquare } from '../../math/statistics/samples.ts';
import { centred } from '../evidence/signals.ts';
import type { Doubt } from '../types/analysis.ts';
import { predictsAsWell, rivalsOf, without } from './choose-terms.ts';
import type { ErrorFit } from './error-fit.ts';
import { biasBy } from './error-fit.ts';
import type { Term } from './terms.ts';

/** A change of the correction by less than this, as an RMS, is within a good compass's own error. */
const TOLERATED_DEG = 0.8;
/** How far towards the end of its range a term is tried. */
const SHARES_TRIED = [1, 0.5, 0.25];

export interface FitDoubt extends Doubt {
  /** The least share of the deviation curve's variance that is left if this cause is there. */
  curveShareLeft: number;
}

/**
 * Gives each of the vehicle's terms, and a lag that the drive cannot show, the sizes that the platform allows, and fits
 * the rest again. It is a doubt if the drive is then predicted as well by another correction. So is a sensor that
 * changed during the drive, and any cause that can stand in for the deviation.
 */
export function doubtsOf(fit: ErrorFit): FitDoubt[] {
  const { design, fitted, shown, held, coefficients } = fit;
  const curves = fitted.filter(({ owner }) => owner === 'sensor');
  const biasOf = biasBy(design, fit);
  const sensorTerms = held.filter(({ owner }) => owner === 'sensor');
  const shiftDeg = (all: number[]): number => {
    const change = all.map((value, column) => value - coefficients[column]);
    const biasDeg = biasOf(change);
    return rootMeanSquare(design.effectDeg(sensorTerms, change).map((deg) => deg + biasDeg));
  };
  const spreadDeg = (terms: Term[], all: number[]): number => rootMeanSquare(centred(design.effectDeg(terms, all)));

  const hidden = design.terms.flatMap((term): FitDoubt[] => {
    if (!term.range) return [];
    const [least, most] = term.range;
    const rest = without(fitted, term);
    const tried = (values: number[]): number[] | null => {
      const given = new Map(design.indicesOf(term).map((column, i) => [column, values[i]]));
      const other = design.regression.heldOut(design.used(rest), given);
      return predictsAsWell(design.fit(fitted), other) ? other.coefficients : null;
    };
    const own = design.own(term, coefficients);
    const inPlaceOfCurve = design.own(
      term,
      design.fit([...rest.filter((each) => !curves.includes(each)), term]).coefficients,
    );
    const ends = [
      inPlaceOfCurve.map((value) => Math.max(least, Math.min(most, value))),
      ...own.flatMap((_, i) => [least, most].map((end) => own.with(i, end))),
    ];
    const others = ends.flatMap((end) => {
      for (const share of SHARES_TRIED) {
        const other = tried(own.map((value, i) => value + share * (end[i] - value)));
        if (other) return [other];
      }
      return [];
    });
    const leastCurveDeg = Math.min(...[coefficients, ...others].map((all) => spreadDeg(curves, all)));
    const curveShareLeft = (leastCurveDeg / spreadDeg(curves, coefficients)) ** 2;
    return [{ cause: term.kind, sizeDeg: Math.max(0, ...others.map(shiftDeg)), curveShareLeft }];
  });
  const changes = shown
    .filter(({ owner }) => owner === 'change')
    .map((term) => ({ cause: term.kind, sizeDeg: spreadDeg([term], coefficients), shown: true, curveShareLeft: 1 }));
  const rivals = shown
    .filter((term) => sensorTerms.includes(term))
    .flatMap((term) => rivalsOf(design, term, shown))
    .map(({ kind }) => ({ cause: kind, sizeDeg: spreadDeg(curves, coefficients), curveShareLeft: 1 }));
  return [...hidden, ...changes, ...rivals]
    .filter(({ sizeDeg }) => sizeDeg >= TOLERATED_DEG)
    .filter(({ cause }, i, all) => all.findIndex((each) => each.cause === cause) === i)
    .sort((a, b) => b.sizeDeg - a.sizeDeg);
}
