// The third-party notices, from what the bundler really put into the extension.
import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join, resolve, sep } from 'node:path'
import type { build } from 'vite'

interface PackageJson {
  readonly name: string
  readonly version: string
  readonly license?: string
  readonly author?: string | { readonly name: string }
}

/** The licences whose terms the extension meets. Read another's before adding it. */
const KNOWN = ['MIT', 'ISC', 'BSD-3-Clause', 'OFL-1.1', 'MPL-2.0', 'LGPL-3.0']

/** Stated in the source or the repository of a package that carries no licence text. */
const COPYRIGHTS: Readonly<Record<string, string>> = {
  '@web3icons/core': 'Copyright (c) 2024 0xa3k5',
  'regenerator-runtime': 'Copyright (c) 2014-present, Facebook, Inc.',
}

const MIT_START = 'Permission is hereby granted'
/** From here Vite's file lists what its own command is made of, none of which is in the extension. */
const VITE_ONLY = /^# Licenses of bundled dependencies.*/ms
const RULE = '='.repeat(80)

const PREFACE = `Gangway is under the MIT licence: see LICENSE. It contains code, a font and pictures from these packages.
The source of each is at the address under its name. For ontology-ts-sdk, see also licenses/ontology-ts-sdk.txt.`

/** The files of which something is left in a build's output. `root` is the build's own. */
export function sourcesOf(built: Awaited<ReturnType<typeof build>>, root = '.'): string[] {
  return [built]
    .flat()
    .flatMap((result) => ('output' in result ? result.output : []))
    .flatMap((file) =>
      file.type === 'asset'
        ? file.originalFileNames.map((name) => resolve(root, name))
        : Object.entries(file.modules).flatMap(([id, { renderedLength }]) => (renderedLength > 0 ? id : [])),
    )
}

/** Undefined for a file of our own. */
function packageFolderOf(source: string): string | undefined {
  // The bundler adds helpers of its own, which are in no file.
  const path = source.replace(/^\0(vite|rolldown)\//, 'node_modules/$1/').replace('\0', '')
  // Gangway may itself be installed under a node_modules.
  const inside = resolve(path)
    .replace(process.cwd() + sep, './')
    .replaceAll('\\', '/')
  return inside.match(/^.*\/node_modules\/(?:@[^/]+\/)?[^/]+/)?.[0]
}

function licenceText(folder: string, { name, license, author }: PackageJson): string | undefined {
  const read = (pattern: RegExp): string =>
    readdirSync(folder)
      .filter((file) => pattern.test(file))
      .sort()
      .map((file) => readFileSync(join(folder, file), 'utf8'))
      .join('\n')
  const own = read(/^(licen[cs]e|copying)/i).replace(VITE_ONLY, '')
  if (own || license !== 'MIT') return own
  const authorName = typeof author === 'string' ? author : author?.name
  const holder =
    COPYRIGHTS[name] ??
    read(/^readme/i).match(/^Copyright .*/m)?.[0] ??
    (authorName && `Author: ${authorName}`)
  const ours = readFileSync('LICENSE', 'utf8')
  return holder && `${holder}\n\n${ours.slice(ours.indexOf(MIT_START))}`
}

function noticeOf(folder: string): string {
  const about: PackageJson = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'))
  const { name, version, license = 'none' } = about
  const refusal = (why: string): Error => new Error(`${name} ${version} is bundled, but ${why}.`)
  if (!KNOWN.includes(license)) throw refusal(`its licence (${license}) is not one of ${KNOWN.join(', ')}`)
  const text = licenceText(folder, about)?.replaceAll('\r\n', '\n').trim()
  if (!text) throw refusal('it has no licence text')
  return `${name} ${version} (${license})\nhttps://www.npmjs.com/package/${name}/v/${version}\n\n${text}`
}

/** Throws if a package among `sources` has no known licence. */
export function noticesFor(sources: readonly string[], preface = PREFACE): string {
  const folders = new Set(sources.flatMap((source) => packageFolderOf(source) ?? []))
  const notices = [...new Set([...folders].map(noticeOf))].sort()
  return `${[preface, ...notices].join(`\n\n${RULE}\n`)}\n`
}

export function writeLicences(extensionFolder: string, sources: readonly string[]): void {
  copyFileSync('LICENSE', join(extensionFolder, 'LICENSE'))
  // Without a byte-order mark, a browser guesses the encoding of a text file.
  writeFileSync(join(extensionFolder, 'licenses/third-party.txt'), `\uFEFF${noticesFor(sources)}`)
}
