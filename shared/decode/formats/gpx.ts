import { SaxesParser } from 'saxes';
import { parseTimeText } from '../../gnss/time-text.ts';
import { wrap180Deg } from '../../math/series/angles.ts';
import {
  blankCompassSample,
  blankFix,
  type CompassSource,
  FIX_QUALITY,
  type Fix,
  type RecordSink,
} from '../../model/sink.ts';
import { LONGEST_LINE_CHARACTERS } from '../../text/text-lines.ts';
import { parseTypedNumber } from '../../text/typed-number.ts';
import { UserError } from '../../text/user-error.ts';
import { headingSource, type LogRecords } from './log/log-records.ts';

const DEEPEST_NESTING = 100;
/** Speed and course are elements of GPX 1.0, and extensions under many prefixes since. */
const POINT_ELEMENT = /^(time|ele|geoidheight|speed|course|bearing|sat|hdop|fix|magvar|compass|heading)$/;
const { none, single, differential } = FIX_QUALITY;
const QUALITIES = new Map(Object.entries({ none, '2d': single, '3d': single, pps: single, dgps: differential }));

type Point = Record<string, string | undefined>;

/** The track points of GPX 1.0 and 1.1. Routes and waypoints are plans, not drives. */
export function readLog(chunks: Iterable<Uint8Array>, { name, sink }: LogRecords): void {
  const parser = new SaxesParser({ position: false, xmlns: false });
  let point: Point | undefined;
  let text = '';
  let depth = 0;
  let sinceTag = 0;
  let fixes = 0;
  const readCompass = compassReader(name, sink);
  parser.on('error', () => sink.warn(`${name} is cut off or is not well-formed XML. Its whole points were read.`));
  for (const event of ['text', 'cdata'] as const) parser.on(event, (content) => (text = content));
  parser.on('opentag', (tag) => {
    [text, sinceTag] = ['', 0];
    if (++depth > DEEPEST_NESTING) throw new UserError(`${name} nests its elements too deeply to be a GPX track.`);
    if (localName(tag.name) === 'trkpt') point = { lat: tag.attributes.lat, lon: tag.attributes.lon };
  });
  parser.on('closetag', (tag) => {
    depth--;
    const element = localName(tag.name);
    if (point && POINT_ELEMENT.test(element)) point[element] ??= text.trim();
    if (point && /^osmand:heading$/i.test(tag.name)) point.osmand = 'yes';
    if (element === 'wpt' || element === 'rtept') sink.ignored(`GPX ${element}`);
    if (!point || element !== 'trkpt') return;
    const [fix, whole] = [toFix(name, point), point];
    point = undefined;
    if (Number.isNaN(fix.timeS + fix.latDeg + fix.lonDeg)) return sink.skipped('track point without time or place', 0);
    fixes++;
    sink.read('GPX trkpt');
    readCompass(whole, fix);
    sink.fix(fix);
  });
  const decoder = new TextDecoder();
  for (const chunk of chunks) {
    parser.write(decoder.decode(chunk, { stream: true }));
    if (sinceTag > 4 * LONGEST_LINE_CHARACTERS)
      throw new UserError(`${name} has an element too long to be part of a GPX track.`);
    sinceTag += chunk.length;
  }
  parser.close();
  if (fixes === 0)
    throw new UserError(`${name} has no track points with times. Export the recorded track, not a route.`);
}

/** OSMTracker writes the phone's compass as `compass`, and OsmAnd as `heading`. Others call the course `heading`. */
function compassReader(name: string, sink: RecordSink): (point: Point, fix: Fix) => void {
  const sourceOf = (element: string): CompassSource => ({
    ...headingSource(`${name} ${element}`, 'magnetic'),
    fieldUnit: 'counts',
  });
  const north = `The heading in ${name} is taken as magnetic, but agrees with the course. If it is from true north already, apply no declination (--declination 0).`;
  const sources = { compass: sourceOf('compass'), heading: { ...sourceOf('heading'), assumed: { north } } };
  return (point, fix) => {
    for (const element of ['compass', 'heading'] as const) {
      const headingDeg = parseTypedNumber(point[element] ?? '');
      if (Number.isNaN(headingDeg) || headingDeg === -1) continue;
      if (element === 'heading' && !point.osmand && Number.isNaN(fix.courseDeg))
        sink.ignored('GPX heading, which may be the course');
      else sink.compass({ ...blankCompassSample(sources[element], Number.NaN), utcS: fix.timeS, headingDeg });
    }
  };
}

function localName(name: string): string {
  return name.slice(name.indexOf(':') + 1).toLowerCase();
}

function toFix(name: string, point: Point): Fix {
  const number = (key: string): number => parseTypedNumber(point[key] ?? '');
  const time = parseTimeText(point.time ?? '');
  return {
    ...blankFix(name),
    timeS: time ? time.dayS + time.timeOfDayS - (time.zoneS || 0) : Number.NaN,
    dated: true,
    latDeg: Math.abs(number('lat')) <= 90 ? number('lat') : Number.NaN,
    lonDeg: wrap180Deg(number('lon')),
    heightM: number('ele') + (number('geoidheight') || 0),
    speedMps: number('speed') >= 0 ? number('speed') : Number.NaN,
    courseDeg: [number('course'), number('bearing')].find((value) => value >= -360 && value !== -1) ?? Number.NaN,
    quality: QUALITIES.get(point.fix?.toLowerCase() ?? '') ?? Number.NaN,
    satellites: number('sat'),
    hdop: number('hdop'),
    variationDeg: wrap180Deg(number('magvar')),
  };
}
