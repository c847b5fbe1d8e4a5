// Checks the files that the user brings, in a worker of its own, so that a bad one disturbs nothing.
import type { Phrase } from '../../host/report/phrase.js';
import { MOST_MIB } from './project.js';
import type { Intake, IntakeReply } from './protocol.js';

const MOST_SECONDS = 60;

export const refusal = (message: Phrase): IntakeReply => ({ fault: { message, reason: message }, lacksFile: false });

export async function takeIn(intake: Intake): Promise<IntakeReply> {
  if (intake.files.reduce((sum, { size }) => sum + size, 0) > MOST_MIB * 2 ** 20) {
    return refusal({
      en: `That is over the page's limit of ${MOST_MIB} MiB. Use the command line for larger files.`,
      ja: `このページの上限（${MOST_MIB} MiB）を超えています。大きなファイルはコマンドラインで扱ってください。`,
    });
  }
  const unreadable = refusal({
    en: 'The files could not be read here. Try them on the command line.',
    ja: 'このページではファイルを読み込めませんでした。コマンドラインでお試しください。',
  });
  const worker = new Worker(new URL('./intake.js', import.meta.url), { type: 'module' });
  return new Promise<IntakeReply>((resolve) => {
    worker.onmessage = ({ data }) => resolve(data);
    worker.onerror = () => resolve(unreadable);
    setTimeout(() => resolve(unreadable), 1000 * MOST_SECONDS);
    worker.postMessage(intake);
  }).finally(() => worker.terminate());
}
