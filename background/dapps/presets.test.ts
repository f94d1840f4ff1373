import { expect, it } from 'vitest'
import { ORIGIN, openPage } from '../testing/page.ts'
import { atEveryEffect } from '../testing/stops.ts'
import { startWallet } from '../testing/wallet.ts'
import { presetScripts } from './presets.ts'

const toChain = (chainId) => ['wallet_switchEthereumChain', [{ chainId }]]

const presetOf = ({ presets }, origin) => presets && (new Map(presets.others).get(origin) ?? presets.usual)

it('gives each origin one script, by its exact port, and none on a network that the user added', () => {
  const others = [
    ['https://a.example', '0x2105'],
    ['http://[::1]:3000', '0x2105'],
    ['http://b.example', '0x539'],
    ['https://*.c.example', '0x2105'],
  ]
  const onBase = ['https://a.example:443/*', 'http://[::1]:3000/*']
  expect(presetScripts({ usual: '0x1', others })).toEqual([
    {
      ...{ id: '0x1', js: ['page/chains/0x1.js'], matches: ['https://*/*', 'http://*/*'] },
      excludeMatches: [...onBase, 'http://b.example:80/*'],
    },
    { id: '0x2105', js: ['page/chains/0x2105.js'], matches: onBase },
  ])
  expect(presetScripts({ usual: '0x539', others: [] })).toEqual([])
})

it('follows a site that switches, and the networks that are on, and mends a preset that a page finds wrong', async () => {
  const wallet = startWallet()
  await wallet.wake()
  expect(wallet.presets).toEqual({ usual: '0x1', others: [] })
  await wallet.setUp()
  const page = openPage(wallet)
  await page.connect()
  await wallet.ask('setNetwork', { id: 'eip155:1', enabled: false })
  const expected = { usual: '0x2105', others: [[ORIGIN, '0x1']] }
  expect(wallet.presets).toEqual(expected)

  wallet.presets = undefined
  await wallet.sendFromPage({ page: 'state', preset: '0x1' }, { origin: ORIGIN })
  expect(wallet.presets).toBeUndefined()
  await wallet.sendFromPage({ page: 'state', preset: '0xa' }, { origin: ORIGIN })
  expect(wallet.presets).toEqual(expected)
  await page.request(...toChain('0x2105'))
  expect(wallet.presets).toEqual({ usual: '0x2105', others: [] })
})

it('never leaves a wrong preset, wherever the worker stops in a switch', async () => {
  const wallet = startWallet()
  await wallet.setUp()
  const page = openPage(wallet)
  await page.connect()
  const call = {
    page: 'call',
    text: JSON.stringify({ method: 'wallet_switchEthereumChain', params: [{ chainId: '0xa' }] }),
  }
  const runs = await atEveryEffect(
    () => page.request(...toChain('0x2105')).then(() => wallet),
    async (plan, stop) => {
      plan()
      await wallet.sendFromPage(
        { ...call, id: crypto.randomUUID(), hasGesture: true },
        { origin: ORIGIN, topOrigin: ORIGIN, tabId: 1, frameId: 0 },
      )
      stop()
      const preset = presetOf(wallet, ORIGIN)
      expect([undefined, await page.request('eth_chainId')]).toContain(preset)
    },
  )
  expect(runs).toBeGreaterThan(4)
  expect(presetOf(wallet, ORIGIN)).toBe('0xa')
})
