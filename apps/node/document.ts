/** A document to draw figures in. It loads on demand, since only reports need it. */
export async function blankDocument(): Promise<Document> {
  const { parseHTML } = await import('linkedom');
  return parseHTML('<!doctype html><html><body></body></html>').document;
}
