import { accessSync, constants, statSync } from 'node:fs'
import { createRequire } from 'node:module'
import { delimiter, join } from 'node:path'
import { aptInstall, isRoot, runInstaller } from './system.ts'

/** Branded Chrome is left out: it ignores the flag that loads an extension. */
const NAMES = ['chromium', 'chromium-browser', 'chromium.exe']
const MAC_APP = '/Applications/Chromium.app/Contents/MacOS/Chromium'

const HOW_TO_INSTALL = `No Chromium was found, and none could be installed. Install one, then run this again:

  Debian    sudo apt-get update && sudo apt-get install chromium
  Fedora    sudo dnf install chromium
  Any       npx playwright install chromium

Or set CHROMIUM to the path of a Chromium or Chrome for Testing.`

const FIREFOX_NAMES = ['firefox-esr', 'firefox', 'firefox.exe']
const FIREFOX_MAC_APP = '/Applications/Firefox.app/Contents/MacOS/firefox'

const HOW_TO_INSTALL_FIREFOX = `No Firefox was found, and none could be installed. Install version 140 or later, then run this again:

  Debian    sudo apt-get update && sudo apt-get install firefox-esr
  Fedora    sudo dnf install firefox
  Any       https://www.mozilla.org/firefox/

Or set FIREFOX to its path.`

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK)
    return statSync(path).isFile()
  } catch {
    return false
  }
}

function onPath(names: readonly string[]): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean)
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(isProgram)
}

function chosenBy(variable: string): string | undefined {
  const chosen = process.env[variable]
  if (!chosen) return undefined
  const path = isProgram(chosen) ? chosen : onPath([chosen])
  if (!path) throw new Error(`${variable} is set to ${chosen}, which is not a program that can be run.`)
  return path
}

async function installed(): Promise<string | undefined> {
  const found = onPath(NAMES)
  if (found) return found
  const { chromium } = await import('@playwright/test')
  return [MAC_APP, chromium.executablePath()].find(isProgram)
}

/** `CHROMIUM`, then PATH, then an install. Throws with instructions when all three fail. */
export async function findBrowser(): Promise<string> {
  let path = chosenBy('CHROMIUM') ?? (await installed())
  if (!path && isRoot() && onPath(['apt-get'])) {
    console.error('Installing Chromium with apt-get…')
    aptInstall('chromium')
    path = await installed()
  }
  if (!path) {
    console.error('Downloading Chromium with Playwright…')
    runInstaller(
      process.execPath,
      createRequire(import.meta.url).resolve('@playwright/test/cli'),
      'install',
      '--no-shell',
      'chromium',
    )
    path = await installed()
  }
  if (!path) throw new Error(HOW_TO_INSTALL)
  return path
}

/** `FIREFOX`, then PATH, then apt. Throws with instructions when all three fail. */
export function findFirefox(): string {
  let path = chosenBy('FIREFOX') ?? onPath(FIREFOX_NAMES) ?? [FIREFOX_MAC_APP].find(isProgram)
  if (!path && isRoot() && onPath(['apt-get'])) {
    console.error('Installing Firefox with apt-get…')
    aptInstall('firefox-esr')
    path = onPath(FIREFOX_NAMES)
  }
  if (!path) throw new Error(HOW_TO_INSTALL_FIREFOX)
  return path
}
