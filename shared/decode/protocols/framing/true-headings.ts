import { wrap360Deg } from '../../../math/series/angles.ts';
import { blankCompassSample, type CompassSource, type RecordSink } from '../../../model/sink.ts';

/** An inertial system that states more than this has not found north yet. */
const WORST_SIGMA_DEG = 10;

export interface TrueHeading {
  headingDeg: number;
  /** NaN where the message states none. */
  sigmaDeg: number;
  /** Only of two antennas. Until their carrier ambiguities are fixed, the heading may be tens of degrees off. */
  ambiguities?: 'float' | 'fixed';
}

/** When a message arrived, and the instant that it speaks of. Either may be NaN. */
export interface MessageTimes {
  hostS: number;
  utcS: number;
}

/** Passes on the headings that a receiver finds from two antennas or its gyros, each kind of message as its own source. */
export class TrueHeadings {
  private readonly sink: RecordSink;
  private readonly label: string;
  private readonly sources = new Map<string, CompassSource>();

  constructor(sink: RecordSink, label: string) {
    this.sink = sink;
    this.label = label;
  }

  add(kind: string, { headingDeg, sigmaDeg, ambiguities }: TrueHeading, { hostS, utcS }: MessageTimes): void {
    if (!(Math.abs(headingDeg) <= 360)) return;
    if (ambiguities === 'float') {
      this.sink.warn(`${kind} headings with float ambiguities are left out, since they can be many degrees off.`);
    } else if (sigmaDeg > WORST_SIGMA_DEG) {
      this.sink.warn(`${kind} headings that state a sigma above ${WORST_SIGMA_DEG}° are left out.`);
    } else {
      const sample = blankCompassSample(this.sourceOf(kind, ambiguities ? 'dual-antenna' : 'inertial'), hostS);
      sample.headingDeg = wrap360Deg(headingDeg);
      sample.utcS = utcS;
      this.sink.compass(sample);
    }
  }

  private sourceOf(message: string, kind: CompassSource['kind']): CompassSource {
    const name = `${message}${this.label}`;
    const source = this.sources.get(name) ?? { name, kind, headingReference: 'true', fieldUnit: 'counts', axes: null };
    this.sources.set(name, source);
    return source;
  }
}
