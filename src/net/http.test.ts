import { once } from 'node:events'
import { createServer } from 'node:http'
import { expect, it, onTestFinished } from 'vitest'
import { http } from './http.ts'

async function serve(handler) {
  const server = createServer(handler)
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => {
    server.closeAllConnections()
    server.close()
  })
  return `http://127.0.0.1:${server.address().port}`
}

it.each([
  ['never answers', () => undefined],
  ['never finishes its answer', (_request, response) => response.write('{')],
])('gives up on a server that %s', async (_name, handler) => {
  await expect(http({ url: await serve(handler), timeoutMs: 100 })).rejects.toThrow(
    'did not answer within 0.1 seconds',
  )
})

it('does not carry a request through a redirect', async () => {
  const paths = []
  const url = await serve((request, response) => {
    paths.push(request.url)
    response.writeHead(307, { location: '/elsewhere' }).end()
  })
  await expect(http({ url, method: 'POST', body: '{}', timeoutMs: 30_000 })).rejects.toThrow('redirect')
  expect(paths).toEqual(['/'])
})

it('stops reading at the size limit, without waiting for the end', async () => {
  const url = await serve((_request, response) => response.write('x'.repeat(101)))
  await expect(http({ url, timeoutMs: 30_000, maxBytes: 100 })).rejects.toThrow('too large')
})

it('refuses plain http off this computer before any request', async () => {
  await expect(http({ url: 'http://exchange.example', timeoutMs: 1 })).rejects.toMatchObject({
    code: 'invalid_input',
  })
})

it('reads a million bytes unless told otherwise', async () => {
  const url = await serve((request, response) => response.end('x'.repeat(Number(request.url.slice(1)))))
  expect((await http({ url: `${url}/1000000`, timeoutMs: 30_000 })).text).toHaveLength(1_000_000)
  await expect(http({ url: `${url}/1000001`, timeoutMs: 30_000 })).rejects.toThrow('too large')
})
