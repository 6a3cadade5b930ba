import { footnote, formula, paragraph, section } from '../document/blocks.ts';
import type { Section } from '../document/report.ts';

const CALIBRATION = paragraph(
  'The calibration then fits, on the same pairs, the hard and soft iron of a field heading, the lag between the two devices, and the deviation A + B sin ψ + C cos ψ + D sin 2ψ + E cos 2ψ at compass heading ψ. For the held-out figure, each fifth of the time is predicted by a fit to the other four. Each finding is an explanation that was fitted, and kept only if it removed error from stretches that it was not fitted to.',
);

export function method(): Section {
  return section(
    'Method in brief',
    paragraph(
      'The motion azimuth α is the direction of the GNSS antenna’s horizontal velocity, clockwise from true north. Its uncertainty falls with the speed v, for a velocity error σv:',
    ),
    formula('α = atan2(v east, v north)        σα = σv / v   (equation 9)'),
    paragraph(
      'Each epoch above the speed limit is paired with the compass heading of that instant, never across a gap. Declination and a constant mounting bias are removed. The RMS of what is left, σΔ, holds the errors of both devices, so the compass’s noise at rest, σ mag, is taken out:',
    ),
    formula('Δα = α − (heading + declination) − bias        σ GNSS² = σΔ² − σ mag²   (equation 11)'),
    CALIBRATION,
    paragraph(
      'Intervals are 95% confidence intervals that allow for correlation in time. The azimuth is where the antenna goes and the heading is where the vehicle points: turns, reversing, leeway and current add to the difference without either device being wrong.',
    ),
    footnote(
      'After Li Jiawei, Li Fang and He Ruizhu (2017), “Posterior Estimation of Receiver Platform Motion Azimuth Using GPS Velocity Measurements”. Equation and table numbers are that paper’s.',
    ),
  );
}
