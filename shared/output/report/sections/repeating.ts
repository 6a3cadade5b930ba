import type { InputRecord } from '../../../model/provenance.ts';
import { counted } from '../../wording/numbers.ts';
import type { Block, Fact, Section } from '../document/report.ts';
import { repeatCommand } from './repeat-command.ts';
import { abridged, type DriveSource, utcText } from './report-source.ts';

const MOST_INPUTS = 6;
const PORT_NOTE: Block = {
  kind: 'footnote',
  text: 'The SHA-256 of a recorded port is that of its bytes, as “azimuth export --format raw” gives them.',
};

export function repeating(source: DriveSource): Section {
  const { provenance, createdUtcS } = source;
  const [shown, more] = abridged(source, provenance.inputs, MOST_INPUTS, 'input');
  const facts: Fact[] = [
    ['Made with', `${provenance.generator}, on ${utcText(createdUtcS).slice(0, 16)} UTC`],
    ['Settings, as a command', { text: repeatCommand(source), verbatim: true }],
    ...shown.flatMap(inputFacts),
  ];
  const hasPorts = provenance.inputs.some(({ port }) => port !== null);
  return {
    title: 'To repeat this analysis',
    blocks: [{ kind: 'facts', facts }, ...more, ...(hasPorts ? [PORT_NOTE] : [])],
  };
}

function inputFacts({ file, port, format, sizeBytes, sha256 }: InputRecord): Fact[] {
  return [
    ['Input', { text: port === null ? file : `${file}, ${port}`, detail: `${format}; ${counted(sizeBytes, 'byte')}` }],
    ['SHA-256', { text: sha256, verbatim: true }],
  ];
}
