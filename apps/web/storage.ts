// Keeps each page's project across reloads. Where a browser refuses storage, the page works without it.
import { PAGES, type Page, type Project } from './project.js';

const STORE = 'projects';

function settled<T>(request: IDBRequest<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

async function openDatabase(): Promise<IDBDatabase> {
  // Two copies of the site on one host keep their own work.
  const request = indexedDB.open(`fractile ${new URL('.', location.href).pathname}`, 1);
  request.onupgradeneeded = () => request.result.createObjectStore(STORE);
  return settled(request);
}

const database = openDatabase().catch(() => undefined);

export async function storedProjects(): Promise<Partial<Record<Page, Project>>> {
  try {
    const store = (await database)?.transaction(STORE).objectStore(STORE);
    if (!store) return {};
    return Object.fromEntries(await Promise.all(PAGES.map(async (page) => [page, await settled(store.get(page))])));
  } catch {
    return {};
  }
}

/** Resolves to whether the project will be there after a reload. */
export async function storeProject(page: Page, project: Project): Promise<boolean> {
  try {
    const transaction = (await database)?.transaction(STORE, 'readwrite');
    if (!transaction) return false;
    transaction.objectStore(STORE).put(project, page);
    // Without this, a reload straight after a keystroke would abandon the write.
    transaction.commit();
    return await new Promise((resolve) => {
      transaction.oncomplete = () => resolve(true);
      transaction.onabort = () => resolve(false);
    });
  } catch {
    return false;
  }
}

/** One of `values`, as it was last chosen. */
export function storedSetting<T extends string>(key: string, values: readonly T[]): T | undefined {
  try {
    return values.find((value) => value === localStorage.getItem(`fractile ${key}`));
  } catch {
    return undefined;
  }
}

export function storeSetting(key: string, value: string): void {
  try {
    localStorage.setItem(`fractile ${key}`, value);
  } catch {
    // The setting lasts for this visit.
  }
}
