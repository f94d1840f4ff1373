import { readdirSync, readFileSync } from 'node:fs'
import { join, relative, sep } from 'node:path'
import { zipSync } from 'fflate'
import { firefoxManifest } from './firefox-manifest.ts'

/** Each file's bytes, by its path inside the extension. */
export type Files = ReadonlyMap<string, Uint8Array>

export function readFiles(folder: string): Files {
  const paths = readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name))
  return new Map(paths.map((path) => [relative(folder, path).replaceAll(sep, '/'), readFileSync(path)]))
}

export function forFirefox(chrome: Files): Files {
  const manifest = firefoxManifest(JSON.parse(new TextDecoder().decode(chrome.get('manifest.json'))))
  return new Map(chrome).set('manifest.json', Buffer.from(`${JSON.stringify(manifest, null, 2)}\n`))
}

/** Only names and contents reach the zip: no time, owner, mode or order on disk. */
export function zip(files: Files): Uint8Array {
  const sorted = [...files].sort(([a], [b]) => (a < b ? -1 : 1))
  // A zip holds wall-clock time, so a local date gives the same bytes in every time zone.
  return zipSync(Object.fromEntries(sorted), { mtime: new Date(2000, 0, 1, 12) })
}
