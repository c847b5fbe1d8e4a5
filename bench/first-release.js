// Builds the first release from the repository's history, so that a benchmark can measure it in the same run.
import { execSync } from 'node:child_process';
import { existsSync, mkdirSync } from 'node:fs';

export const RELEASE = { commit: '4ff72e5', folder: 'build/first-release' };

if (!existsSync(`${RELEASE.folder}/dist/web/icon.svg`)) {
  mkdirSync(RELEASE.folder, { recursive: true });
  execSync(`git archive ${RELEASE.commit} | tar -x -C ${RELEASE.folder}`);
  execSync('node scripts/build.js', { cwd: RELEASE.folder, stdio: 'inherit' });
}
