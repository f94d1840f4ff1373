import { createHash } from 'node:crypto'
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { buildExtension, EXTENSION_FOLDER } from '../extension.ts'
import { type Files, forFirefox, readFiles, zip } from './zips.ts'

const FIREFOX_FOLDER = 'dist/firefox'

function writeFolder(folder: string, files: Files): void {
  rmSync(folder, { recursive: true, force: true })
  for (const [name, bytes] of files) {
    mkdirSync(dirname(join(folder, name)), { recursive: true })
    writeFileSync(join(folder, name), bytes)
  }
}

const given = process.argv.slice(2)
if (given.length > 0) {
  console.error(`npm run package takes no arguments, but was given: ${given.join(' ')}`)
  process.exit(2)
}

console.error(`Built dist/chrome (${await buildExtension()}).`)
const { version } = JSON.parse(readFileSync('package.json', 'utf8'))
const chrome = readFiles(EXTENSION_FOLDER)
const firefox = forFirefox(chrome)
writeFolder(FIREFOX_FOLDER, firefox)
for (const [browser, files] of Object.entries({ chrome, firefox })) {
  const path = `dist/gangway-${browser}-${version}.zip`
  const bytes = zip(files)
  writeFileSync(path, bytes)
  // As `sha256sum` prints it, so that `sha256sum --check` reads it.
  console.log(`${createHash('sha256').update(bytes).digest('hex')}  ${path}`)
}
