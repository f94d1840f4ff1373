// A throwaway PostgreSQL server for the tests and the benchmark.
import { execFileSync, spawn } from 'node:child_process'
import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs'
import { type AddressInfo, createServer } from 'node:net'
import { tmpdir } from 'node:os'
import { delimiter, join } from 'node:path'
import { createInterface } from 'node:readline'
import pg from 'pg'
import { aptInstall, isRoot } from './system.ts'

const DEBIAN_FOLDER = '/usr/lib/postgresql'
const HOW_TO_INSTALL = `PostgreSQL is not installed. On Debian or Ubuntu run:

  sudo apt-get update && sudo apt-get install -y postgresql

Elsewhere, install it and put the folder that holds initdb and postgres on PATH.`

export interface Postgres {
  /** Creates an empty database and gives its address. */
  createDatabase(): Promise<string>
  /** Stops the server and deletes its files. */
  stop(): Promise<void>
}

function lookForPostgres(): string | undefined {
  const versions = existsSync(DEBIAN_FOLDER) ? readdirSync(DEBIAN_FOLDER) : []
  const folders = [
    ...versions.sort((a, b) => Number(b) - Number(a)).map((version) => join(DEBIAN_FOLDER, version, 'bin')),
    ...(process.env.PATH ?? '').split(delimiter),
  ]
  return folders.find((folder) => ['initdb', 'postgres'].every((name) => existsSync(join(folder, name))))
}

/** The folder of PostgreSQL's programs. As root it installs them if need be. */
export function findPostgres(): string {
  if (!lookForPostgres() && isRoot()) {
    console.error('Installing PostgreSQL…')
    aptInstall('postgresql')
  }
  const folder = lookForPostgres()
  if (!folder) throw new Error(HOW_TO_INSTALL)
  return folder
}

/** Starts a server in a temporary folder, on a free loopback port. Commits reach the disk, as they do by default. */
export async function startPostgres(): Promise<Postgres> {
  const programs = findPostgres()
  const folder = mkdtempSync(join(tmpdir(), 'gangway-postgres-'))
  const removeFolder = (): void => rmSync(folder, { recursive: true, force: true, maxRetries: 5 })
  try {
    const { url, stop } = await launch(programs, folder)
    let databases = 0
    return {
      async createDatabase() {
        const name = `gangway_${++databases}`
        const client = new pg.Client(`${url}/postgres`)
        await client.connect()
        await client.query(`create database ${name}`).finally(() => client.end())
        return `${url}/${name}`
      },
      stop: () => stop().finally(removeFolder),
    }
  } catch (error) {
    removeFolder()
    throw error
  }
}

async function launch(programs: string, folder: string): Promise<{ url: string; stop(): Promise<void> }> {
  // Without one, any local user could connect as a superuser, which can run programs.
  const password = randomBytes(16).toString('hex')
  const passwordFile = join(folder, 'password')
  writeFileSync(passwordFile, password)
  // PostgreSQL refuses to run as root.
  const owner = isRoot() ? { uid: idOfPostgres('-u'), gid: idOfPostgres('-g') } : undefined
  if (owner) for (const path of [folder, passwordFile]) chownSync(path, owner.uid, owner.gid)
  const options = { ...owner, cwd: folder, env: { ...process.env, LC_ALL: 'C' } }
  const setUp = ['-U', 'gangway', '-A', 'scram-sha-256', '--pwfile', passwordFile, '-E', 'UTF8', '--no-sync']
  execFileSync(join(programs, 'initdb'), ['-D', 'data', ...setUp], { ...options, stdio: 'pipe' })

  const port = await freePort()
  const flags = ['-D', 'data', '-h', '127.0.0.1', '-p', `${port}`, '-k', '']
  const server = spawn(join(programs, 'postgres'), flags, { ...options, stdio: ['ignore', 'ignore', 'pipe'] })
  const quit = (): void => void server.kill('SIGQUIT')
  process.once('exit', quit)
  await new Promise<void>((resolve, reject) => {
    let lastLine = ''
    createInterface({ input: server.stderr }).on('line', (line) => {
      lastLine = line
      if (line.includes('ready to accept connections')) resolve()
    })
    server.once('error', reject)
    server.once('close', () => reject(new Error(`PostgreSQL stopped before it was ready. ${lastLine}`)))
  })
  return {
    url: `postgres://gangway:${password}@127.0.0.1:${port}`,
    async stop() {
      process.off('exit', quit)
      if (server.exitCode !== null || server.signalCode !== null) return
      quit()
      await once(server, 'exit')
    },
  }
}

const idOfPostgres = (flag: string): number =>
  Number(execFileSync('id', [flag, 'postgres'], { encoding: 'utf8' }))

export async function freePort(): Promise<number> {
  const probe = createServer().listen(0, '127.0.0.1')
  await once(probe, 'listening')
  const { port } = probe.address() as AddressInfo
  await once(probe.close(), 'close')
  return port
}
