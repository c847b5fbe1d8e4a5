// Takes a fresh clone to a runnable one: dependencies, then the bundle. Given `test` or `bench`, also the
// system packages that those need.
import { execSync, spawnSync } from 'node:child_process';
import { existsSync, statSync } from 'node:fs';

/** Mesa gives llvmpipe. Chromium gives SwiftShader and a browser. */
const MESA = ['libegl1', 'libgles2', 'libegl-mesa0', 'libgl1-mesa-dri'];
const BROWSER = ['chromium', 'libvulkan1'];
/** AMD's shader compiler, and what feeds it. */
const RADV = ['mesa-vulkan-drivers', 'libvulkan-dev', 'spirv-tools'];
const SYSTEM_PACKAGES = {
  test: [...MESA, ...BROWSER, 'redis-server', 'openssl', 'calculix-ccx', 'python3-pandas'],
  bench: [
    ...MESA,
    ...BROWSER,
    'gcc',
    'libc6-dev',
    'python3-numpy',
    'libopenblas0-pthread',
    'python3-openturns',
    ...RADV,
  ],
};

// Set-up reports on stderr, which leaves stdout to the command that follows.
const run = (command, env) => execSync(command, { stdio: ['ignore', 2, 2], env: { ...process.env, ...env } });
const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

const isInstalled = (name) => /^Status: .* installed$/m.test(spawnSync('dpkg-query', ['--status', name]).stdout);

function installSystemPackages(names) {
  if (!existsSync('/etc/debian_version')) {
    console.error(`This needs your system's versions of these Debian packages: ${names.join(' ')}`);
    return;
  }
  const missing = names.filter((name) => !isInstalled(name));
  if (missing.length === 0) return;
  const install = `apt-get update -qq && apt-get install -y -qq --no-install-recommends ${missing.join(' ')}`;
  if (process.getuid() === 0) return run(install, { DEBIAN_FRONTEND: 'noninteractive' });
  console.error(`System packages are missing. Run this, then try again:\n\n  sudo sh -c '${install}'\n`);
  process.exit(1);
}

if (process.argv[2]) installSystemPackages(SYSTEM_PACKAGES[process.argv[2]]);
if (changedAt('node_modules/.package-lock.json') < changedAt('package-lock.json')) {
  run('npm ci --include=dev --ignore-scripts --no-audit --no-fund');
}
await import('./build.js');
