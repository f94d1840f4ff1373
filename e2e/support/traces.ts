// Where a secret could be left, and the forms in which it could be.
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'

/** Inside a longer base64 text it may start at any of three offsets, and its edges mix with its neighbours. */
const inBase64 = (bytes) =>
  [0, 1, 2].flatMap((offset) =>
    ['base64', 'base64url'].map((alphabet) =>
      bytes.subarray(offset, bytes.length - ((bytes.length - offset) % 3)).toString(alphabet),
    ),
  )

function formsOf(secret) {
  const bytes = Buffer.from(secret)
  const texts = [
    ...(typeof secret === 'string' ? [secret, encodeURIComponent(secret), secret.replaceAll(' ', '+')] : []),
    ...[bytes.toString('hex'), bytes.toString('hex').toUpperCase(), bytes.join(), ...inBase64(bytes)],
  ]
  return [bytes, ...texts.flatMap((text) => [Buffer.from(text), Buffer.from(text, 'utf16le')])]
}

/** For each secret, a text or bytes, the names of the places that hold it. */
export const whereabouts = (secrets, places) =>
  Object.fromEntries(
    Object.entries(secrets).map(([name, secret]) => {
      const forms = formsOf(secret)
      const holders = Object.keys(places).filter((place) =>
        forms.some((form) => places[place].includes(form)),
      )
      return [name, holders.sort()]
    }),
  )

export const filesIn = (folder) =>
  Object.fromEntries(
    readdirSync(folder, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map(({ parentPath, name }) => [join(parentPath, name), readFileSync(join(parentPath, name))]),
  )

/** From Chromium's net log: every byte that it wrote to a socket, by the host and port at the other end. */
export function trafficIn(netLog) {
  const { constants, events } = JSON.parse(readFileSync(netLog, 'utf8'))
  const [peers, sent] = [new Map(), {}]
  for (const { type, source, params } of events) {
    if (type === constants.logEventTypes.TCP_CONNECT_ATTEMPT && params?.address)
      peers.set(source.id, params.address)
    if (type === constants.logEventTypes.SOCKET_BYTES_SENT) {
      const peer = peers.get(source.id)
      sent[peer] = Buffer.concat([sent[peer] ?? Buffer.alloc(0), Buffer.from(params.bytes, 'base64')])
    }
  }
  // The address of a request that reached no socket may tell as much.
  const unsent = events
    .map(({ params }) => params?.url)
    .filter((url) => /^https?:\/\/(?!127\.0\.0\.1)/.test(url))
  return { ...sent, unsent: Buffer.from(unsent.join()) }
}

/** Runs in a page of the extension. The browser may compress its files, so the stores are also read as they are. */
export async function readStores() {
  const result = (request) =>
    new Promise((done) => request.addEventListener('success', () => done(request.result)))
  const database = await result(indexedDB.open('gangway'))
  const records = [...database.objectStoreNames].map((name) =>
    result(database.transaction(name).objectStore(name).getAll()),
  )
  const text = (value) =>
    JSON.stringify(value, (_key, part) => {
      if (typeof part === 'bigint') return `${part}`
      return part instanceof Map || part instanceof Uint8Array ? [...part] : part
    })
  const { local, session } = chrome.storage
  return {
    database: text(await Promise.all(records)),
    local: text(await local.get()),
    session: text(await session.get()),
  }
}
