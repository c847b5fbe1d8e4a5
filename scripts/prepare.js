// Builds the package before npm packs or links it.
//
// To install from a git URL, npm clones it, runs a second `npm install` in the clone, and packs the clone. Both of the
// last two steps run this script. Under `npm install -g` the second install inherits the flag (npm/cli#8440, #6984). It
// then fetches no build tools, and swaps the folder that the first is filling for a link to the temporary clone.
//
// `bundleDependencies` in package.json belongs to the cure. npm unpacks a package that bundles anything before its
// dependencies. Otherwise they would be written during the swap, and some of their files lost.
import { execSync } from 'node:child_process';
import { existsSync, lstatSync, mkdirSync, readdirSync, realpathSync, renameSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';

const { env } = process;
const isHere = (path) => path !== undefined && existsSync(path) && realpathSync(path) === realpathSync('.');
// On stderr, which leaves stdout to `npm pack --json`.
const run = (command) => execSync(command, { stdio: ['ignore', 2, 2] });

function undoGlobalLink() {
  const modules = join(env.npm_config_global_prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules');
  const home = join(modules, env.npm_package_name);
  if (!isHere(home) || !lstatSync(home).isSymbolicLink()) return;
  unlinkSync(home);
  // npm keeps what it replaces beside it, until its scripts have run.
  const replaced = readdirSync(modules).find((name) => new RegExp(`^\\.${env.npm_package_name}-\\w{8}$`).test(name));
  if (replaced) renameSync(join(modules, replaced), home);
  else mkdirSync(home);
}

const isSecondInstall = env._PACOTE_NO_PREPARE_ && isHere(env.INIT_CWD);
if (isSecondInstall) {
  // The build waits for the packing, so that it runs once.
  undoGlobalLink();
} else {
  if (!existsSync('node_modules/esbuild')) {
    // The flags of the npm that runs this script are in the environment, and must not apply.
    const local = '--global=false --location=project --dry-run=false --include=dev --include=optional';
    run(`npm ci ${local} --ignore-scripts --no-audit --no-fund`);
  }
  run('npm run build --global=false --location=project');
}
