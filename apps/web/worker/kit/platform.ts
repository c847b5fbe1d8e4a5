import { browserPlatform } from '../../../browser/platform.js';

// The address is relative to the built chunk, which lies beside thread.js, and not to this file.
export const platform = browserPlatform(() => new URL('./thread.js', import.meta.url));
