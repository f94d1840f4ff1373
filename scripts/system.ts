import { spawnSync } from 'node:child_process'

export const isRoot = (): boolean => process.getuid?.() === 0

/** Its output goes to stderr. The caller looks for the program afterwards, so a failure is not thrown. */
export function runInstaller(command: string, ...args: string[]): void {
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' }
  spawnSync(command, args, { stdio: ['ignore', 2, 2], env })
}

export function aptInstall(name: string): void {
  runInstaller('apt-get', 'update', '-qq')
  runInstaller('apt-get', 'install', '-y', '-qq', '--no-install-recommends', name)
}
