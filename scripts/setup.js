// Takes a fresh clone to a runnable one: dependencies, then the bundle. With --system, also what the tests need.
import { execSync, spawnSync } from 'node:child_process';
import { existsSync, statSync } from 'node:fs';

/** Mesa gives llvmpipe. Chromium gives SwiftShader and a browser. */
const SYSTEM_PACKAGES = [
  ...['libegl1', 'libgles2', 'libegl-mesa0', 'libgl1-mesa-dri', 'libvulkan1'],
  ...['chromium', 'redis-server', 'calculix-ccx'],
];

// Set-up reports on stderr, which leaves stdout to the command that follows.
const run = (command, env) => execSync(command, { stdio: ['ignore', 2, 2], env: { ...process.env, ...env } });
const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

const isInstalled = (name) => /^Status: .* installed$/m.test(spawnSync('dpkg-query', ['--status', name]).stdout);

function installSystemPackages() {
  if (!existsSync('/etc/debian_version')) {
    console.error(
      'The tests need Mesa (llvmpipe), Chromium, Redis and CalculiX. Install them if tests fail to find them.',
    );
    return;
  }
  const missing = SYSTEM_PACKAGES.filter((name) => !isInstalled(name));
  if (missing.length === 0) return;
  const install = `apt-get update -qq && apt-get install -y -qq --no-install-recommends ${missing.join(' ')}`;
  if (process.getuid() === 0) return run(install, { DEBIAN_FRONTEND: 'noninteractive' });
  console.error(`The tests need system packages. Run this, then try again:\n\n  sudo sh -c '${install}'\n`);
  process.exit(1);
}

if (process.argv.includes('--system')) installSystemPackages();
if (changedAt('node_modules/.package-lock.json') < changedAt('package-lock.json')) {
  run('npm ci --include=dev --ignore-scripts --no-audit --no-fund');
}
await import('./build.js');
