// The worker that makes a project of the files that the user brings, and reads it through before it is shown.

import { InputError } from '../../../src/base/errors.js';
import { listed } from '../../../src/input/names.js';
import { baseName, MissingFile } from '../../../src/input/source.js';
import { decodeText } from '../../../src/input/text.js';
import { isDocument, MOST_DOCUMENT_KIB, type Page } from '../project.js';
import type { Intake, IntakeReply, Opened } from '../protocol.js';
import { readData, valueAt, withValues } from '../yaml-edit.js';
import { hostOf } from './kit/host.js';
import { loadPage } from './load-page.js';
import { bytesOf, faultOf, sourceOf } from './source.js';

const PAGES_BY_KEY: Readonly<Record<string, Page>> = {
  limitState: 'reliability',
  resistance: 'calibration',
  piers: 'piers',
};

const byName = (files: readonly File[]) => files.map((file) => [file.name, file] as const);

async function documentIn(file: File) {
  if (file.size > MOST_DOCUMENT_KIB * 1024) {
    throw new InputError(`the page takes documents of up to ${MOST_DOCUMENT_KIB} KiB; use the command line`, {
      file: file.name,
    });
  }
  const text = decodeText({ name: file.name, bytes: await bytesOf(file) });
  const data = readData(text);
  const [, page = 'simulation'] =
    Object.entries(PAGES_BY_KEY).find(([key]) => valueAt(data, [key]) !== undefined) ?? [];
  return { file, text, page };
}

async function newProject(files: readonly File[]): Promise<Opened> {
  const documents = await Promise.all(files.filter(isDocument).map(documentIn));
  // A reliability problem may bring the load models that it names.
  const studies = documents.filter(({ page }) => page !== 'simulation');
  const [main, ...rivals] = studies.length > 0 ? studies : documents;
  if (rivals.length > 0) {
    throw new InputError(
      `${listed([main, ...rivals].map(({ file }) => file.name))} are separate models; open one at a time`,
    );
  }
  const others = new Map(byName(files.filter((file) => file !== main.file)));
  return { page: main.page, project: { name: main.file.name, text: main.text, files: others } };
}

/** A single table, whatever it is called, takes the place of a load model's effects. */
function joined({ files, current: { page, project } }: Intake): Opened {
  const effects = valueAt(readData(project.text), ['effects']);
  const replaces =
    page === 'simulation' && files.length === 1 && typeof effects === 'string' && baseName(effects) !== files[0].name;
  const text = replaces ? withValues(project.text, [[['effects'], files[0].name]]) : project.text;
  return { page, project: { ...project, text, files: new Map([...project.files, ...byName(files)]) } };
}

async function takeIn(intake: Intake): Promise<Opened> {
  const isNew = intake.files.some(isDocument);
  const { page, project } = isNew ? await newProject(intake.files) : joined(intake);
  const used = new Set<string>();
  const source = await sourceOf(project, used);
  await (await loadPage(page)).read(source, hostOf(source));
  const stray = intake.files.find(({ name }) => !used.has(name));
  if (stray && !isNew)
    throw new InputError(`${project.name} does not name this file; open it with its model`, { file: stray.name });
  return { page, project: { ...project, files: new Map([...project.files].filter(([name]) => used.has(name))) } };
}

addEventListener('message', async ({ data }: MessageEvent<Intake>) => {
  const refusal = (error: unknown) => ({ fault: faultOf(error), lacksFile: error instanceof MissingFile });
  postMessage((await takeIn(data).catch(refusal)) satisfies IntakeReply);
});
