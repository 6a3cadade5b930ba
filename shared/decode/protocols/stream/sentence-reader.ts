import { wrap360Deg } from '../../../math/series/angles.ts';
import {
  blankCompassSample,
  blankInertialSample,
  type CompassSource,
  type InertialSource,
  type RecordSink,
} from '../../../model/sink.ts';
import { type CompassSentence, FLAGGED } from '../compass/compass-sentence.ts';
import { COMPASS_SENTENCES } from '../compass/formats.ts';
import { FIX_SENTENCES } from '../nmea/fix-sentences.ts';
import { INSTRUMENT_SENTENCES } from '../nmea/instrument-sentences.ts';
import type { Sentence } from '../nmea/sentence.ts';
import { SkyView } from '../nmea/sky-view.ts';
import type { Receivers } from '../receiver/receivers.ts';
import { UbloxIdentity } from '../ubx/identity.ts';

/** The simulator starts its output with a TXT sentence that says this. */
export const SIMULATED_NOTICE = 'SIMULATED by Azimuth Workstation';
export const LONGEST_ADDRESS = 10;
/** Under each of these a maker has several sentences, which the next field names. */
const SHARED_ADDRESS = /^P(ASHR|SAT|TNL)$/;
const MOST_ADDRESSES = 500;
const MOST_USUAL_ADDRESSES = 24;

interface Handler {
  kind: string;
  /** Absent for sentences that we have no use for. */
  read?: (sentence: Sentence, hostS: number) => void;
  /** Of the latest sentence with a good checksum. */
  checkedFieldCount?: number;
}

/** Checks the sentences of one stream and hands each to the reader of its type. */
export class SentenceReader {
  private readonly sink: RecordSink;
  private readonly receivers: Receivers;
  private readonly label: string;
  private readonly sky: SkyView;
  private readonly identity = new UbloxIdentity();
  private readonly handlers = new Map<string, Handler>();
  /** The first few of them, which are found faster by a number. */
  private readonly usual: { key: number; handler: Handler }[] = [];

  constructor(sink: RecordSink, receivers: Receivers, label: string) {
    this.sink = sink;
    this.receivers = receivers;
    this.label = label;
    this.sky = new SkyView(sink);
  }

  /** Returns why the sentence was skipped, if it was. `terminated` is false when no line end followed it. */
  read(sentence: Sentence, hostS: number, terminated: boolean): string | undefined {
    if (sentence.checksum === 'bad') return 'bad checksum';
    const handler = this.handlerOf(sentence);
    if (!handler) return 'unrecognised bytes';
    if (sentence.checksum === 'good') handler.checkedFieldCount = sentence.fieldCount;
    else if (!terminated && (handler.checkedFieldCount || sentence.length(sentence.fieldCount - 1) > 1))
      return 'cut short';
    else if ((handler.checkedFieldCount ?? sentence.fieldCount) !== sentence.fieldCount) return 'cut short';
    handler.read?.(sentence, hostS);
    if (sentence.malformed) return 'malformed message';
    if (handler.read) this.sink.read(handler.kind);
    else this.sink.ignored(handler.kind);
    return undefined;
  }

  private handlerOf(sentence: Sentence): Handler | undefined {
    const key = sentence.fieldCount > 1 ? sentence.addressKey() : -1;
    for (const usual of this.usual) if (usual.key === key) return usual.handler;
    const handler = this.lookUp(sentence);
    const hasRoom = key >= 0 && this.usual.length < MOST_USUAL_ADDRESSES;
    if (handler && hasRoom && !SHARED_ADDRESS.test(sentence.text(0))) this.usual.push({ key, handler });
    return handler;
  }

  private lookUp(sentence: Sentence): Handler | undefined {
    let address = sentence.text(0);
    if (SHARED_ADDRESS.test(address) && /^[A-Z]\w{0,7}$/.test(sentence.text(1))) address += `,${sentence.text(1)}`;
    // A sentence without commas has no address of its own, so its first letter stands for one.
    const key = sentence.fieldCount === 1 && /^[A-Z]\d/.test(address) ? address[0] : address;
    let handler = this.handlers.get(key);
    if (handler) return handler;
    handler = this.createHandler(address);
    if (handler && this.handlers.size < MOST_ADDRESSES) this.handlers.set(key, handler);
    return handler;
  }

  /** A sentence such as VHW is both a compass's and an instrument's. */
  private createHandler(address: string): Handler | undefined {
    const handler = this.createDeviceHandler(address);
    const valuesOf = /^[A-OQ-Z].[A-Z]{3}$/.test(address) && INSTRUMENT_SENTENCES[address.slice(2)];
    if (!handler || !valuesOf) return handler;
    const read: Handler['read'] = (sentence, hostS) => {
      handler.read?.(sentence, hostS);
      const values = valuesOf(sentence);
      if (!sentence.malformed) this.sink.readings(address + this.label, hostS, values);
    };
    return { kind: handler.kind, read };
  }

  private createDeviceHandler(address: string): Handler | undefined {
    const compass = COMPASS_SENTENCES.find((format) => format.address.test(address));
    if (compass) return { kind: compass.kind, read: this.compassReader(compass, address) };
    if (address.includes(',')) return { kind: `NMEA ${address.split(',')[0]}` };
    if (address.length > LONGEST_ADDRESS || !/^[A-Z][A-Z0-9]{3,}$/.test(address)) return undefined;
    if (address.length !== 5 || address[0] === 'P') return { kind: `NMEA ${address}` };
    const type = address.slice(2);
    return { kind: `NMEA ${type}`, read: this.receiverReader(address.slice(0, 2), type) };
  }

  private receiverReader(talker: string, type: string): Handler['read'] {
    if (type === 'GSV') return (sentence) => this.sky.readGsv(sentence, talker, this.receivers);
    if (type === 'GSA') return (sentence) => this.receivers.addHdop(this.sky.readGsa(sentence, talker));
    if (type === 'TXT') return (sentence) => this.readNotice(sentence.text(4));
    const read = FIX_SENTENCES[type];
    if (!read) return undefined;
    return (sentence, hostS) => {
      const report = read(sentence);
      if (sentence.malformed) return;
      report.talker = talker;
      report.hostS = hostS;
      this.sky.epochBegan();
      this.receivers.add(report);
    };
  }

  private readNotice(text: string): void {
    if (text === SIMULATED_NOTICE) this.sink.simulated();
    const facts = this.identity.read(text);
    if (facts) this.sink.device({ name: `GNSS${this.label}`, ...facts });
  }

  private inertialReader({ inertial }: CompassSentence, name: string): Handler['read'] {
    if (!inertial) return undefined;
    const source: InertialSource = { name, rateUnit: 'deg/s', accelerationUnit: 'm/s2', axes: inertial.axes };
    return (sentence, hostS) => {
      if (!this.sink.wants.inertial) return;
      const sample = blankInertialSample(source, hostS);
      inertial.read(sentence, sample);
      const isBlank = Number.isNaN(sample.rateZ) && Number.isNaN(sample.accelerationZ);
      if (!sentence.malformed && !isBlank) this.sink.inertial(sample);
      // A bad rate costs only itself, so that the headings are the same whether or not the rates are wanted.
      sentence.malformed = false;
    };
  }

  /** Two compasses under one address often differ in whether they state a variation, so each way is its own source. */
  private compassReader(format: CompassSentence, address: string): Handler['read'] {
    const name = `${format.source.name ?? address}${this.label}`;
    const sources: CompassSource[] = [name, `${name} #2`].map((each) => ({ ...format.source, name: each }));
    const readInertial = this.inertialReader(format, name);
    let firstStatesVariation: boolean | undefined;
    return (sentence, hostS) => {
      const sample = blankCompassSample(sources[0], hostS);
      const isFlagged = format.read(sentence, sample) === FLAGGED;
      if (sentence.malformed) return;
      readInertial?.(sentence, hostS);
      if (isFlagged) return this.sink.skipped(FLAGGED, 0, name);
      if (Number.isNaN(sample.headingDeg) && Number.isNaN(sample.fieldX)) return;
      const statesVariation = !Number.isNaN(sample.variationDeg);
      firstStatesVariation ??= statesVariation;
      if (statesVariation !== firstStatesVariation) sample.source = sources[1];
      sample.headingDeg = wrap360Deg(sample.headingDeg);
      this.sink.compass(sample);
    };
  }
}
