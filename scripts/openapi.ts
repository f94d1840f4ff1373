import { execFileSync } from 'node:child_process'
import { writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { openApiDocument } from '../providers/openapi/document.ts'

const FILE = 'docs/openapi.json'

// From one line, Biome breaks only what does not fit.
writeFileSync(FILE, JSON.stringify(openApiDocument()))
const biome = createRequire(import.meta.url).resolve('@biomejs/biome/bin/biome')
execFileSync(process.execPath, [biome, 'format', '--write', FILE])
console.log(`Wrote ${FILE}`)
