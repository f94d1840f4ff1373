import { Hono } from 'hono'
import { expect, it, onTestFinished } from 'vitest'
import { listen } from './listen.ts'

it('takes the wished port when it is free, and another when it is not', async () => {
  const first = await listen({})
  const port = Number(new URL(first.url).port)
  const second = await listen({ port })
  onTestFinished(second.stop)
  expect(second.url).not.toBe(first.url)
  const early = fetch(second.url)
  second.serve(new Hono().get('/', (c) => c.text('ready')))
  expect(await (await early).text()).toBe('ready')
  await expect(listen({ port, standalone: true })).rejects.toThrow('EADDRINUSE')

  await first.stop()
  const third = await listen({ port })
  onTestFinished(third.stop)
  expect(third.url).toBe(`http://127.0.0.1:${port}`)
})
