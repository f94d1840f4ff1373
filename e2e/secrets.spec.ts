import { randomBytes } from 'node:crypto'
import { mkdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { mnemonicToSeedSync } from '@scure/bip39'
import { parseEther, toBytes } from 'viem'
import {
  english,
  generateMnemonic,
  generatePrivateKey,
  mnemonicToAccount,
  privateKeyToAccount,
} from 'viem/accounts'
import { freshAddress } from '../sandbox/testing/client.ts'
import { approve, connectSite, openSite, request, startSite } from './support/dapps.ts'
import { connect, goHome } from './support/exchanges.ts'
import { launchExtension } from './support/extension.ts'
import { expect, test } from './support/fixtures.ts'
import {
  choosePassword,
  chooseTestMode,
  connectMinimal,
  enterPhrase,
  fill,
  move100,
  PASSWORD,
  press,
  reviewSend,
  sees,
} from './support/steps.ts'
import { filesIn, readStores, trafficIn, whereabouts } from './support/traces.ts'

const hostOf = (url) => new URL(url).host

const nowhere = (secrets) => Object.fromEntries(Object.keys(secrets).map((name) => [name, []]))

const asBytes = (texts) =>
  Object.fromEntries(Object.entries(texts).map(([name, text]) => [name, Buffer.from(text)]))

/** Types each secret where a user would, and has the wallet use it. Gives the key of the unlocked vault. */
async function plantSecrets(extension, { sandbox, minimal, site, phrase, importedKey, apiKey, recipient }) {
  const page = await extension.onboardingTab()
  await chooseTestMode(page, sandbox)
  await press(page, 'Import a recovery phrase')
  // A mistake first: an error may quote what it was given.
  await enterPhrase(page, `${phrase} extra`)
  await sees(page, 'This has 13')
  await enterPhrase(page, phrase)
  await choosePassword(page)
  await connectMinimal(page, minimal)
  await move100(page, 'Minimal Bank')
  await sees(page, /ETH arrived$/)
  await press(page, 'Done')
  await connect(page, 'kraken', apiKey)
  await goHome(page)

  const dapp = await openSite(extension, site.url)
  const [account] = await connectSite(extension, dapp)
  const signing = request(dapp, 'personal_sign', ['0x68656c6c6f', account])
  await approve(extension, 'Sign')
  expect(await signing).toMatch(/^0x\w{130}$/)

  await page.bringToFront()
  await page.locator('.account').click()
  await press(page, 'Add an account')
  await press(page, /^Import a private key/)
  await fill(page, 'Private key', importedKey)
  await page.getByLabel('Private key', { exact: true }).press('Enter')
  await sees(page, '1 ETH')
  await press(page, 'Send')
  await reviewSend(page, '0.5', recipient)
  await press(page, 'Send 0.5 ETH')
  await sees(page, 'The network has confirmed it.')
  return page.evaluate(async () => (await chrome.storage.session.get('unlocked')).unlocked.key)
}

test('no planted secret is in the profile or the log, and each leaves only for its own provider', async ({
  sandbox,
  minimal,
  chain,
}, { outputDir }) => {
  mkdirSync(outputDir, { recursive: true })
  const [log, netLog] = [join(outputDir, 'chromium.log'), join(outputDir, 'net.json')]
  const flags = [
    '--enable-logging',
    `--log-file=${log}`,
    `--log-net-log=${netLog}`,
    '--net-log-capture-mode=Everything',
  ]
  const [extension, site] = await Promise.all([launchExtension({}, flags), startSite()])
  const { kraken } = sandbox.standIns
  const [phrase, importedKey, recipient] = [generateMnemonic(english), generatePrivateKey(), freshAddress()]
  const apiKey = kraken.issueKey(kraken.books.addCustomer())
  minimal.token = randomBytes(16).toString('hex')
  await chain.setBalance({ address: privateKeyToAccount(importedKey).address, value: parseEther('1') })
  try {
    const vaultKey = await plantSecrets(extension, {
      sandbox,
      minimal,
      site,
      phrase,
      importedKey,
      apiKey,
      recipient,
    })
    const secrets = {
      phrase: phrase.split(' ').slice(1, 6).join(' '),
      seed: mnemonicToSeedSync(phrase),
      derivedKey: mnemonicToAccount(phrase).getHdKey().privateKey,
      importedKey: toBytes(importedKey),
      password: PASSWORD,
      vaultKey: Buffer.from(vaultKey, 'base64'),
      providerPassword: 'correct horse',
      providerToken: minimal.token,
      apiKey: apiKey.apiKey,
      apiSecret: Buffer.from(apiKey.secret, 'base64'),
    }

    const unlocked = await extension.evaluate(readStores)
    expect(whereabouts(secrets, asBytes(unlocked))).toEqual({ ...nowhere(secrets), vaultKey: ['session'] })
    expect(JSON.parse(unlocked.local).vault.kdf).toMatchObject({
      name: 'argon2id',
      memoryKiB: 262_144,
      passes: 2,
    })
    await extension.evaluate(() => chrome.runtime.sendMessage({ method: 'lock', params: {} }))
    expect(whereabouts(secrets, asBytes(await extension.evaluate(readStores)))).toEqual(nowhere(secrets))

    await extension
      .context()
      .serviceWorkers()
      .at(-1)
      .evaluate(() => console.error('a line from the worker'))
    await extension.context().close()
    const onDisk = { ...filesIn(extension.profile), log: readFileSync(log) }
    expect(whereabouts(secrets, onDisk)).toEqual(nowhere(secrets))
    expect(whereabouts(secrets, trafficIn(netLog))).toEqual({
      ...nowhere(secrets),
      providerPassword: [hostOf(minimal.url)],
      providerToken: [hostOf(minimal.url)],
      apiKey: [hostOf(kraken.url)],
    })

    // What is known to be there must be found, or the search would prove nothing.
    const { salt } = JSON.parse(unlocked.local).vault.kdf
    expect(whereabouts({ salt, recipient, line: 'a line from the worker' }, onDisk)).toEqual({
      salt: expect.arrayContaining([expect.stringContaining('Local Extension Settings')]),
      recipient: expect.arrayContaining([expect.stringContaining('IndexedDB')]),
      line: ['log'],
    })
  } finally {
    site.stop()
    await extension.close()
  }
})
