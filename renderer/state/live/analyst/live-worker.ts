import { DriveSoFar, type LiveQuestion } from './drive-so-far.ts';

let held: { subject: string; drive: DriveSoFar } | undefined;

addEventListener('message', ({ data: question }: MessageEvent<LiveQuestion>) => {
  if (held?.subject !== question.subject) held = { subject: question.subject, drive: new DriveSoFar() };
  postMessage(held.drive.answer(question));
});
