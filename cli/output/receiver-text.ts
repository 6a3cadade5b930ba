import { RECEIVER_LIMITS } from '../../shared/analysis/receiver/acceptance.ts';
import type { Assessment } from '../../shared/output/acceptance/assess-drive.ts';
import {
  checkText,
  receiverCaveats,
  receiverFacts,
  receiverVerdict,
  referenceBandTable,
} from '../../shared/output/wording/receiver.ts';
import { resultText } from '../../shared/output/wording/results.ts';
import { factParagraphs, paragraphs, tableText } from './paragraphs.ts';

/** The receiver against its reference. After a compass's answer, the table by speed is among the details. */
export function receiverSections(assessment: Assessment, details = false): (string | false)[] {
  const { analysis, receiver, passed, passedReason } = assessment;
  if (!receiver) return [];
  const checks = assessment.checks.filter(({ figure }) => !analysis || figure in RECEIVER_LIMITS);
  // The compass's answer gives the result only if the compass has a limit.
  const stamped = checks.length === assessment.checks.length && checks.length > 0;
  const verdict = receiverVerdict(receiver, assessment);
  const { reference, settings } = receiver;
  return [
    paragraphs([
      !analysis && verdict.headline,
      stamped && `${resultText(passed).toUpperCase()}. ${passedReason ?? ''}`,
      ...checks.map(checkText),
      ...(!analysis && checks.length === 0 ? verdict.details : []),
      ...receiverCaveats(receiver, !analysis),
    ]),
    reference !== null && factParagraphs(receiverFacts(receiver)),
    reference !== null && (!analysis || details) && tableText(referenceBandTable(reference, settings.speedUnit), false),
  ];
}
