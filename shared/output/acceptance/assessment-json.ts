import { analysisToJson } from '../answer/analysis-json.ts';
import { receiverVerdict } from '../wording/receiver.ts';
import type { Assessment } from './assess-drive.ts';

/** As `analyze --json` prints it. With no compass, `pairs` are the epochs that were held against the reference. */
export function assessmentToJson({ analysis, receiver, ...assessment }: Assessment): object {
  const { checks, passed, passedReason, caveats, warnings } = assessment;
  const result = { checks, passed, passedReason, caveats, warnings };
  if (analysis || !receiver) return { ...(analysis && analysisToJson(analysis)), ...result };
  const { series, reference, method, settings } = receiver;
  return {
    epochs: series.speedMps.filter(Number.isFinite).length,
    pairs: reference?.overall.epochs ?? 0,
    method,
    verdict: receiverVerdict(receiver, assessment),
    ...result,
    reference: reference && { ...reference, compass: null },
    settings,
  };
}
