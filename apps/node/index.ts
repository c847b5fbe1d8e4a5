// The package in Node. What is exported here is supported for good.
import { libraryOn } from '../../host/library.js';
import { readModelSpec } from '../../src/model/read-model.js';
import type { ModelSpec } from '../../src/model/schema.js';
import { openFile } from './files.js';
import { nodePlatform } from './platform.js';

export * from '../../host/exports.js';

export const { simulate, factors, reliability } = libraryOn(nodePlatform, openFile);

/** A model file as plain data, with its effects table inside. */
export async function readModel(path: string): Promise<ModelSpec> {
  return readModelSpec(await openFile(path));
}
