// The floor: the least that an extension with a React popup and a provider for pages can do.
import { writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { build } from 'vite'

const FOLDER = resolve('dist/floor')

const SCRIPTS = {
  'worker.js': "chrome.runtime.onMessage.addListener((message, sender, reply) => reply('0x1'))",
  'bridge.js': `addEventListener('floor-ask', async ({ detail }) =>
    dispatchEvent(new CustomEvent('floor-answer', { detail: await chrome.runtime.sendMessage(detail) })))`,
  'inject.js': `window.ethereum = { request: ({ method }) => new Promise((resolve) => {
    addEventListener('floor-answer', ({ detail }) => resolve(detail), { once: true })
    dispatchEvent(new CustomEvent('floor-ask', { detail: method }))
  }) }`,
}

const inPages = { matches: ['http://*/*'], run_at: 'document_start' }

const MANIFEST = {
  manifest_version: 3,
  name: 'Floor',
  version: '1',
  action: { default_popup: 'popup.html' },
  background: { service_worker: 'worker.js' },
  content_scripts: [
    { ...inPages, js: ['bridge.js'] },
    { ...inPages, js: ['inject.js'], world: 'MAIN' },
  ],
}

export async function buildFloor(): Promise<string> {
  process.env.NODE_ENV = 'production'
  await build({
    configFile: false,
    logLevel: 'warn',
    root: import.meta.dirname,
    build: {
      outDir: FOLDER,
      emptyOutDir: true,
      modulePreload: { polyfill: false },
      rolldownOptions: { input: join(import.meta.dirname, 'popup.html') },
    },
  })
  for (const [name, text] of Object.entries({ ...SCRIPTS, 'manifest.json': JSON.stringify(MANIFEST) }))
    writeFileSync(join(FOLDER, name), text)
  return FOLDER
}
