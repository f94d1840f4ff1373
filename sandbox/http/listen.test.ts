import { Hono } from 'hono'
import { expect, it, onTestFinished } from 'vitest'
import { listen } from './listen.ts'

const echoAddress = (url) => new Hono().get('/', (c) => c.text(url))

it('takes the wished port when it is free, and another when it is not', async () => {
  const first = await listen(0, echoAddress)
  const port = Number(new URL(first.url).port)
  const second = await listen(port, echoAddress)
  onTestFinished(second.stop)
  expect(second.url).not.toBe(first.url)
  expect(await (await fetch(second.url)).text()).toBe(second.url)

  await first.stop()
  const third = await listen(port, echoAddress)
  onTestFinished(third.stop)
  expect(third.url).toBe(`http://127.0.0.1:${port}`)
})
